add_executable(mlopt-papers-lbfgs main.cpp)
target_link_libraries(mlopt-papers-lbfgs PRIVATE mlopt_gallery)
set_target_properties(mlopt-papers-lbfgs PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
