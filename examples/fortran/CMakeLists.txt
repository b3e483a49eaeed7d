add_executable(example_fortran minimal_surface.f90)
target_link_libraries(example_fortran PRIVATE mlopt::fortran)
add_test(NAME example_fortran COMMAND example_fortran)
