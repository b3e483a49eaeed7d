# One program for each solver, so that each solve is cold and has its own peak memory. bench/run drives them.

# Each must reach the optimal value of poisson2d at 31^2.
function(add_peer_test program)
  if(BUILD_TESTING)
    add_test(NAME ${program} COMMAND ${program} poisson2d --size 31 gradient_rtol=1e-8 ${ARGN})
    set_tests_properties(${program} PROPERTIES PASS_REGULAR_EXPRESSION "\"objective\": -1.1210566253"
                         ENVIRONMENT "OMPI_MCA_btl=self;OMPI_MCA_pml=ob1;OMPI_MCA_ess_singleton_isolated=1")
  endif()
endfunction()

add_library(bench_measurement STATIC measurement.cpp)
target_link_libraries(bench_measurement PUBLIC mlopt_gallery)
add_executable(bench_mlopt run_mlopt.cpp)
target_link_libraries(bench_mlopt PRIVATE bench_measurement)
add_custom_target(bench_peers DEPENDS bench_mlopt)
add_peer_test(bench_mlopt)
if(NOT MLOPT_HAVE_PETSC)
  return()
endif()

add_library(bench_slab STATIC slab.cpp)
target_link_libraries(bench_slab PUBLIC bench_measurement MPI::MPI_CXX)
add_executable(bench_tao run_tao.cpp tao_energy.cpp tao_interpolation.cpp)
target_link_libraries(bench_tao PRIVATE bench_slab PkgConfig::PETSC)
add_dependencies(bench_peers bench_tao)
add_peer_test(bench_tao multigrid=7 coarse_to_fine=15)

find_path(HYPRE_INCLUDE_DIR HYPRE_struct_ls.h PATH_SUFFIXES hypre)
find_library(HYPRE_LIBRARY HYPRE)
if(HYPRE_INCLUDE_DIR AND HYPRE_LIBRARY)
  add_executable(bench_pfmg run_pfmg.cpp)
  target_include_directories(bench_pfmg SYSTEM PRIVATE ${HYPRE_INCLUDE_DIR})
  target_link_libraries(bench_pfmg PRIVATE bench_slab ${HYPRE_LIBRARY})
  add_dependencies(bench_peers bench_pfmg)
  add_peer_test(bench_pfmg)
endif()
