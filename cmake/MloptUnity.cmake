# Unity builds, in batches that scripts/batches.py chooses so that file-local names do not clash.

find_program(MLOPT_BATCH_PYTHON python3 REQUIRED)

# Applies to the C++ sources of every target in a folder and below it.
function(mlopt_compile_in_batches folder)
  get_property(targets DIRECTORY ${folder} PROPERTY BUILDSYSTEM_TARGETS)
  foreach(target ${targets})
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources INCLUDE REGEX "\\.cpp$")
    list(LENGTH sources count)
    if(count LESS 2)
      continue()
    endif()
    execute_process(COMMAND ${MLOPT_BATCH_PYTHON} -B ${PROJECT_SOURCE_DIR}/scripts/batches.py ${sources}
                    WORKING_DIRECTORY ${folder} OUTPUT_VARIABLE batches COMMAND_ERROR_IS_FATAL ANY)
    foreach(source batch IN ZIP_LISTS sources batches)
      get_filename_component(source ${source} ABSOLUTE BASE_DIR ${folder})
      set_source_files_properties(${source} DIRECTORY ${folder} PROPERTIES UNITY_GROUP batch${batch})
    endforeach()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    # GCC takes an included source for a header, and warns of its anonymous namespace.
    target_compile_options(${target} PRIVATE $<$<COMPILE_LANG_AND_ID:CXX,GNU>:-Wno-subobject-linkage>)
  endforeach()
  get_property(subfolders DIRECTORY ${folder} PROPERTY SUBDIRECTORIES)
  foreach(subfolder ${subfolders})
    mlopt_compile_in_batches(${subfolder})
  endforeach()
endfunction()
