# Linked to libmlopt.so alone, as a user's program is.
add_executable(test_cpp cpp_test.cpp)
target_compile_options(test_cpp PRIVATE -O1)
target_link_libraries(test_cpp PRIVATE mlopt::cpp GTest::gtest_main)
add_test(NAME cpp COMMAND test_cpp --gtest_brief=1)

add_executable(frozen_cpp released/frozen.cpp)
target_compile_options(frozen_cpp PRIVATE -O1)
target_link_libraries(frozen_cpp PRIVATE mlopt::cpp)
add_test(NAME cpp_frozen COMMAND frozen_cpp)

if(MLOPT_HAVE_FORTRAN)
  add_executable(test_fortran fortran_chain.f90 fortran_test.f90)
  target_link_libraries(test_fortran PRIVATE mlopt::fortran)
  add_test(NAME fortran COMMAND test_fortran)
  add_test(NAME fortran_unchecked_error COMMAND test_fortran unchecked)
  set_tests_properties(fortran_unchecked_error PROPERTIES PASS_REGULAR_EXPRESSION "ERROR STOP mlopt: .*no_such")

  add_executable(frozen_fortran released/frozen_callbacks.f90 released/frozen.f90)
  target_link_libraries(frozen_fortran PRIVATE mlopt::fortran)
  add_test(NAME fortran_frozen COMMAND frozen_fortran)
endif()

mlopt_add_pytest(bindings_complete test_completeness.py)
mlopt_add_pytest(bindings_names released)
mlopt_add_pytest(python python)
