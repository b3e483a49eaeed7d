# find_package(mlopt) defines mlopt::mlopt, and a target mlopt::NAME for each other component that is installed:
# cpp, fortran and petsc.

include(${CMAKE_CURRENT_LIST_DIR}/mlopt-targets.cmake)

foreach(mlopt_component IN LISTS mlopt_FIND_COMPONENTS)
  if(TARGET mlopt::${mlopt_component})
    set(mlopt_${mlopt_component}_FOUND TRUE)
  elseif(mlopt_FIND_REQUIRED_${mlopt_component})
    set(mlopt_FOUND FALSE)
    set(mlopt_NOT_FOUND_MESSAGE "This install of mlopt has no component '${mlopt_component}'.")
  endif()
endforeach()
unset(mlopt_component)
