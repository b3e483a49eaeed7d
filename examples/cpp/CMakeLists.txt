add_executable(example_cpp minimal_surface.cpp)
target_link_libraries(example_cpp PRIVATE mlopt::cpp)
add_test(NAME example_cpp COMMAND example_cpp)
