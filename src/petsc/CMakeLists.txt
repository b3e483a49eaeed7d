# libmlopt_petsc holds its own hidden copy of the core, so a process may load libmlopt.so as well.
file(GLOB petsc_sources CONFIGURE_DEPENDS *.cpp)
add_library(mlopt_petsc_objects OBJECT ${petsc_sources})
set_target_properties(mlopt_petsc_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(mlopt_petsc_objects PRIVATE -fno-semantic-interposition)
target_link_libraries(mlopt_petsc_objects PUBLIC mlopt_core PkgConfig::PETSC MPI::MPI_CXX)

add_library(mlopt_petsc SHARED)
add_library(mlopt::petsc ALIAS mlopt_petsc)
set_target_properties(mlopt_petsc PROPERTIES EXPORT_NAME petsc)
target_link_libraries(mlopt_petsc PRIVATE mlopt_petsc_objects mlopt_core)
# By path, so that the installed CMake package needs no search of its own.
target_link_libraries(mlopt_petsc INTERFACE ${PETSC_LINK_LIBRARIES} ${MPI_C_LIBRARIES})
target_include_directories(mlopt_petsc INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_include_directories(mlopt_petsc SYSTEM INTERFACE ${PETSC_INCLUDE_DIRS} ${MPI_C_INCLUDE_DIRS})
target_compile_definitions(mlopt_petsc INTERFACE ${MPI_CXX_COMPILE_DEFINITIONS})
mlopt_export_only(mlopt_petsc ${CMAKE_CURRENT_SOURCE_DIR}/mlopt_petsc.map)
set_target_properties(mlopt_petsc PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
mlopt_install_library(mlopt_petsc)
install(FILES ${PROJECT_SOURCE_DIR}/include/mlopt_petsc.h TYPE INCLUDE)

# PETSc's own pkg-config file leaves MPI to the compiler wrapper. Ours names it, so that plain cc will do.
list(TRANSFORM MPI_C_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE pc_mpi_cflags)
list(TRANSFORM MPI_CXX_COMPILE_DEFINITIONS PREPEND -D OUTPUT_VARIABLE pc_mpi_definitions)
list(APPEND pc_mpi_cflags ${pc_mpi_definitions})
list(JOIN pc_mpi_cflags " " pc_mpi_cflags)
list(JOIN MPI_C_LIBRARIES " " pc_mpi_libs)
mlopt_install_pkgconfig(mlopt-petsc)
