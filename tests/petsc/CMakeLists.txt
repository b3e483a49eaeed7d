# Runs on shared memory and loopback only, as any user, and on more processes than there are cores.
set(mpi_environment
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
    OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader
    OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_plm=isolated
    PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1)
function(add_mpi_test name)
  add_test(NAME ${name} COMMAND ${ARGN})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${mpi_environment}" TIMEOUT 300 RESOURCE_LOCK mpi)
endfunction()

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(test_petsc ${sources})
target_compile_options(test_petsc PRIVATE -O1 -Wno-missing-field-initializers)
target_link_libraries(test_petsc PRIVATE mlopt_petsc_objects mlopt_core GTest::gtest)
foreach(processes 1 2 3)
  add_mpi_test(petsc_${processes} ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${processes}
               $<TARGET_FILE:test_petsc> --gtest_brief=1)
endforeach()

if(TARGET tao_minsurf2)
  add_mpi_test(petsc_tutorials ${CMAKE_CURRENT_SOURCE_DIR}/tutorials.sh ${MPIEXEC_EXECUTABLE}
               $<TARGET_FILE:mlopt_petsc> $<TARGET_FILE:tao_minsurf2> $<TARGET_FILE:tao_jbearing2>)
elseif(MLOPT_REQUIRE_ALL)
  message(FATAL_ERROR "PETSc's tutorials were not found (Debian: libpetsc3.18-dev-examples)")
endif()
if(TARGET petsc_obstacle)
  add_mpi_test(petsc_example ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 2 $<TARGET_FILE:petsc_obstacle>)
  set_tests_properties(petsc_example PROPERTIES PASS_REGULAR_EXPRESSION "^CONVERGED_.*e-04 from the exact membrane")
endif()
