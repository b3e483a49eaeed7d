add_executable(mlopt-papers-rmtr main.cpp printed.cpp)
target_link_libraries(mlopt-papers-rmtr PRIVATE mlopt_gallery)
set_target_properties(mlopt-papers-rmtr PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
