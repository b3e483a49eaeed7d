add_executable(mlopt-bench-subproblem main.cpp)
target_link_libraries(mlopt-bench-subproblem PRIVATE mlopt_gallery)
set_target_properties(mlopt-bench-subproblem PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
