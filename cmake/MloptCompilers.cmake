# Languages, warnings and sanitizers, for every target of the project.

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

set(MLOPT_HAVE_FORTRAN OFF)
if(MLOPT_WITH_FORTRAN)
  include(CheckLanguage)
  # A search that failed is repeated, since a compiler may have been installed since.
  if(NOT CMAKE_Fortran_COMPILER)
    unset(CMAKE_Fortran_COMPILER CACHE)
  endif()
  check_language(Fortran)
  if(CMAKE_Fortran_COMPILER)
    enable_language(Fortran)
    set(MLOPT_HAVE_FORTRAN ON)
  endif()
endif()

add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:-Wall;-Wextra;-Wshadow>")
# A callback takes every argument of its interface, needed or not.
add_compile_options("$<$<COMPILE_LANG_AND_ID:Fortran,GNU>:-std=f2018;-Wall;-Wno-unused-dummy-argument>")
if(MLOPT_WERROR)
  add_compile_options(-Werror)
endif()
if(MLOPT_SANITIZE)
  add_compile_options(-fsanitize=${MLOPT_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${MLOPT_SANITIZE})
endif()

# Links a shared library so that it exports only what a version script names. The library is never unmapped:
# OpenMP's idle threads outlive a solve, and would crash if dlclose took their code away.
function(mlopt_export_only target version_script)
  target_link_options(${target} PRIVATE LINKER:--version-script=${version_script} LINKER:-z,nodelete)
  set_property(TARGET ${target} APPEND PROPERTY LINK_DEPENDS ${version_script})
  if(MLOPT_WERROR AND NOT MLOPT_SANITIZE)
    target_link_options(${target} PRIVATE LINKER:--no-undefined)
  endif()
endfunction()
