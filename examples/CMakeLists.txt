add_subdirectory(gallery)

# Each NAME.c is a whole program that returns 0 if its solve converged: ninja example_NAME.
file(GLOB programs CONFIGURE_DEPENDS *.c)
foreach(program ${programs})
  get_filename_component(name ${program} NAME_WE)
  add_executable(example_${name} ${program})
  set_target_properties(example_${name} PROPERTIES C_STANDARD 99)
  target_link_libraries(example_${name} PRIVATE mlopt m)
  add_test(NAME example_${name} COMMAND example_${name})
endforeach()

# The examples of the other languages, and those for PETSc.
file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(list ${lists})
  get_filename_component(folder ${list} DIRECTORY)
  get_filename_component(name ${folder} NAME)
  string(TOUPPER ${name} part)
  if(NOT name STREQUAL "gallery" AND (NOT DEFINED MLOPT_HAVE_${part} OR MLOPT_HAVE_${part}))
    add_subdirectory(${folder})
  endif()
endforeach()
