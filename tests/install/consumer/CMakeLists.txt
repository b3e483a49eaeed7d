# A user's project. The test copies it, with the examples, out of the checkout.
cmake_minimum_required(VERSION 3.20)
project(consumer LANGUAGES C CXX)

find_package(mlopt 0.1 REQUIRED COMPONENTS cpp OPTIONAL_COMPONENTS fortran petsc)

add_executable(from_c minimal_surface.c)
target_link_libraries(from_c PRIVATE mlopt::mlopt m)

add_executable(from_cpp minimal_surface.cpp)
target_link_libraries(from_cpp PRIVATE mlopt::cpp)

if(mlopt_fortran_FOUND)
  enable_language(Fortran)
  add_executable(from_fortran minimal_surface.f90)
  target_link_libraries(from_fortran PRIVATE mlopt::fortran)
endif()

if(mlopt_petsc_FOUND)
  add_executable(with_petsc obstacle.c)
  target_link_libraries(with_petsc PRIVATE mlopt::petsc m)
endif()
