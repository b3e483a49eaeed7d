# In the order in which they use one another.
set(sources constants.f90 c_calls.f90 conversions.f90 callbacks.f90 handles.f90 setters.f90 matrices.f90 problems.f90
            options.f90 statistics.f90 solves.f90 module.f90)
set(modules ${CMAKE_CURRENT_BINARY_DIR}/modules)
# A folder of its own, since pkg-config drops -I/usr/include, and gfortran does not look there for modules.
set(installed_modules ${CMAKE_INSTALL_INCLUDEDIR}/mlopt-fortran)

add_library(mlopt_fortran SHARED ${sources})
add_library(mlopt::fortran ALIAS mlopt_fortran)
set_target_properties(mlopt_fortran PROPERTIES EXPORT_NAME fortran Fortran_MODULE_DIRECTORY ${modules})
target_include_directories(mlopt_fortran PUBLIC $<BUILD_INTERFACE:${modules}> $<INSTALL_INTERFACE:${installed_modules}>)
target_link_libraries(mlopt_fortran PUBLIC mlopt)
# OpenMP makes the procedures reentrant, and the count of a problem's solvers atomic.
find_package(OpenMP COMPONENTS Fortran)
if(OpenMP_Fortran_FOUND)
  target_link_libraries(mlopt_fortran PRIVATE OpenMP::OpenMP_Fortran)
endif()
mlopt_install_library(mlopt_fortran)
mlopt_install_pkgconfig(mlopt-fortran)
install(DIRECTORY ${modules}/ DESTINATION ${installed_modules} FILES_MATCHING PATTERN *.mod)

# The source as one file, for other compilers.
set(whole "! SPDX-License-Identifier: BSD-3-Clause\n")
foreach(source ${sources})
  file(READ ${source} text)
  string(APPEND whole "\n${text}")
endforeach()
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/mlopt.f90 "${whole}")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${sources})
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/mlopt.f90 DESTINATION ${installed_modules})
