# The script `run` builds the fuzzers with clang++. Here they are only compiled, so that they keep up with the source.
add_library(fuzz_targets OBJECT option_text_fuzzer.cpp sparse_input_fuzzer.cpp)
target_include_directories(fuzz_targets PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_compile_options(fuzz_targets PRIVATE -O0)
set_source_files_properties(option_text_fuzzer.cpp sparse_input_fuzzer.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
