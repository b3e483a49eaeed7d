find_package(GTest)
if(NOT GTest_FOUND)
  message(FATAL_ERROR "The tests need GoogleTest (Debian: libgtest-dev). -DBUILD_TESTING=OFF builds without them.")
endif()

# One program for each folder, so that a folder builds alone: ninja test_linalg.
foreach(folder linalg levels objective subproblem methods)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  add_executable(test_${folder} ${sources})
  target_include_directories(test_${folder} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_compile_options(test_${folder} PRIVATE -O1)
  target_link_libraries(test_${folder} PRIVATE mlopt_core GTest::gtest_main)
  add_test(NAME ${folder} COMMAND test_${folder} --gtest_brief=1)
endforeach()

# Runs pytest on the package in the checkout and the library in this build. A sanitized library loads only into
# sanitized programs, which Python and a user's programs are not.
function(mlopt_add_pytest name)
  if(MLOPT_HAVE_PYTHON AND NOT MLOPT_SANITIZE)
    add_test(NAME ${name} COMMAND ${MLOPT_PYTHON} -B -m pytest -q -p no:cacheprovider ${ARGN}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES LABELS python COST 100)  # the cost makes them start first
    set_property(TEST ${name} PROPERTY ENVIRONMENT
      PYTHONPATH=${PROJECT_SOURCE_DIR}/bindings/python MLOPT_LIBRARY=$<TARGET_FILE:mlopt>
      MLOPT_BUILD=${PROJECT_BINARY_DIR} CMAKE_ARGS=-DMLOPT_WERROR=${MLOPT_WERROR})
  endif()
endfunction()

add_subdirectory(api)
add_subdirectory(fuzz)
add_subdirectory(gallery)
add_subdirectory(bindings)
if(MLOPT_HAVE_PETSC)
  add_subdirectory(petsc)
endif()
add_subdirectory(install)
