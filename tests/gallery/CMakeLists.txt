file(GLOB sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(test_gallery ${sources})
target_include_directories(test_gallery PRIVATE ..)
target_compile_options(test_gallery PRIVATE -O1)
target_link_libraries(test_gallery PRIVATE mlopt_gallery GTest::gtest_main)
add_test(NAME gallery COMMAND test_gallery --gtest_brief=1)

if(MLOPT_HAVE_PYTHON)
  add_test(NAME gallery_program
           COMMAND ${MLOPT_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/program_test.py $<TARGET_FILE:mlopt-gallery>)
endif()
