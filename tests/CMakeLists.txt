find_package(GTest REQUIRED)
include(GoogleTest)

# One program for each folder, so that a folder builds alone: ninja test_linalg.
foreach(folder linalg levels smoothers objective eigen subproblem methods api)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*_test.cpp)
  if(sources)
    add_executable(test_${folder} ${sources})
    target_include_directories(test_${folder} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
    target_compile_options(test_${folder} PRIVATE -O1)
    target_link_libraries(test_${folder} PRIVATE mlopt_core GTest::gtest_main)
    add_test(NAME ${folder} COMMAND test_${folder} --gtest_brief=1)
  endif()
endforeach()
