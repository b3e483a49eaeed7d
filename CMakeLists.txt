cmake_minimum_required(VERSION 3.20)
project(mlopt VERSION 0.1.0 LANGUAGES C CXX)

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
option(BUILD_TESTING "Build the tests, which need GoogleTest" ON)
add_compile_options($<$<COMPILE_LANGUAGE:C,CXX>:-Wall$<SEMICOLON>-Wextra$<SEMICOLON>-Wshadow>)

find_package(OpenMP REQUIRED COMPONENTS CXX)
find_path(CHOLMOD_INCLUDE_DIR cholmod.h PATH_SUFFIXES suitesparse REQUIRED)
find_library(CHOLMOD_LIBRARY cholmod REQUIRED)
find_library(OPENBLAS_LIBRARY openblas REQUIRED)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "/src/petsc/")
add_library(mlopt_core OBJECT ${core_sources})
set_target_properties(mlopt_core PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_include_directories(mlopt_core PUBLIC include src)
target_include_directories(mlopt_core SYSTEM PUBLIC ${CHOLMOD_INCLUDE_DIR})
# No contraction into fused multiply-adds, so that every instruction set gives the same bits.
target_compile_options(mlopt_core PRIVATE -ffp-contract=off -fno-math-errno -fno-trapping-math
                                          -fno-semantic-interposition)
target_link_libraries(mlopt_core PUBLIC OpenMP::OpenMP_CXX ${CHOLMOD_LIBRARY} ${OPENBLAS_LIBRARY})

add_library(mlopt SHARED)
target_link_libraries(mlopt PRIVATE mlopt_core)
target_include_directories(mlopt PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)

if(BUILD_TESTING)
  enable_testing()
  add_subdirectory(tests)
endif()
