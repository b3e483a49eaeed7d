find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(test_api ${sources})
target_include_directories(test_api PRIVATE ..)
target_compile_options(test_api PRIVATE -O1)
target_compile_definitions(test_api PRIVATE MLOPT_TEST_LOCALES="${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(test_api PRIVATE mlopt_core GTest::gtest_main)
# For allocations.cpp. The linker redirects only calls between object files, so the arena stays in its own.
target_link_options(test_api PRIVATE LINKER:--wrap=_ZN5mlopt5Arena8allocateEm LINKER:--wrap=_ZN5mlopt5Arena7releaseEPv)
set_source_files_properties(${PROJECT_SOURCE_DIR}/src/linalg/arena.cpp DIRECTORY ${PROJECT_SOURCE_DIR}
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
execute_process(COMMAND localedef -c -i ${CMAKE_CURRENT_SOURCE_DIR}/decimal_comma.locale
                        ${CMAKE_CURRENT_BINARY_DIR}/decimal_comma OUTPUT_QUIET ERROR_QUIET)
add_test(NAME api COMMAND test_api --gtest_brief=1 --gtest_filter=-Faults.*)
add_test(NAME api_faults COMMAND test_api --gtest_brief=1 --gtest_filter=Faults.*)

# C99 programs that see only mlopt.h and the shared library.
function(add_c_program name)
  add_executable(api_${name} ${name}.c)
  set_target_properties(api_${name} PROPERTIES C_STANDARD 99)
  target_include_directories(api_${name} PRIVATE ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(api_${name} PRIVATE m ${ARGN})
endfunction()

add_c_program(concurrent mlopt Threads::Threads OpenMP::OpenMP_C)
add_test(NAME api_concurrent COMMAND api_concurrent)

add_c_program(reload OpenMP::OpenMP_C ${CMAKE_DL_LIBS})
add_dependencies(api_reload mlopt)
add_test(NAME api_reload COMMAND api_reload $<TARGET_FILE:mlopt>)

add_c_program(frozen mlopt)
add_test(NAME api_frozen COMMAND api_frozen)

find_program(MLOPT_ABIDIFF abidiff)
if((MLOPT_ABIDIFF OR MLOPT_REQUIRE_ALL) AND NOT MLOPT_SANITIZE)
  add_test(NAME api_abi COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check_abi.sh $<TARGET_FILE:mlopt>)
endif()

# The sanitizers reserve terabytes of address space.
if(NOT MLOPT_SANITIZE)
  add_c_program(memory_cap mlopt)
  add_test(NAME api_memory_cap COMMAND api_memory_cap)
  # Each of OpenBLAS's own threads asks for 128 MB as it starts, and asks for ever if the cap comes first.
  set_property(TEST api_memory_cap PROPERTY ENVIRONMENT OPENBLAS_NUM_THREADS=1)
endif()

add_c_program(write_tables mlopt)
add_custom_target(update_tables)
foreach(page options statistics)
  set(file ${PROJECT_SOURCE_DIR}/docs/${page}.md)
  add_custom_command(TARGET update_tables POST_BUILD COMMAND api_write_tables ${page} > ${file})
  add_test(NAME api_${page}_page
           COMMAND sh -c "\"$0\" ${page} | diff \"$1\" - || { echo Build the target update_tables; exit 1; }"
                   $<TARGET_FILE:api_write_tables> ${file})
endforeach()
add_dependencies(update_tables api_write_tables)
