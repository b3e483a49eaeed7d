add_executable(petsc_obstacle obstacle.c)
target_link_libraries(petsc_obstacle PRIVATE mlopt::petsc m)

# PETSc's own tutorials, as they are installed. They do not link mlopt: the tests and benchmarks load it.
pkg_get_variable(petsc_prefix ${PETSC_MODULE_NAME} prefix)
string(REGEX MATCH "^[0-9]+\\.[0-9]+" petsc_series ${PETSC_VERSION})
find_path(MLOPT_TAO_TUTORIALS bound/tutorials/jbearing2.c DOC "PETSc's folder src/tao"
          HINTS ${petsc_prefix} $ENV{PETSC_DIR} /usr/share/petsc/${petsc_series}
          PATH_SUFFIXES share/petsc/examples/src/tao src/tao)
if(MLOPT_TAO_TUTORIALS)
  foreach(tutorial unconstrained/tutorials/minsurf2 bound/tutorials/jbearing2)
    get_filename_component(name ${tutorial} NAME)
    add_executable(tao_${name} ${MLOPT_TAO_TUTORIALS}/${tutorial}.c)
    target_compile_options(tao_${name} PRIVATE -w)
    target_link_libraries(tao_${name} PRIVATE PkgConfig::PETSC MPI::MPI_C m)
  endforeach()
endif()
