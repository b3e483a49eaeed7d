# Defines OpenBLAS::OpenBLAS, which holds both BLAS and LAPACK.

find_library(OPENBLAS_LIBRARY openblas)
mark_as_advanced(OPENBLAS_LIBRARY)

include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(
  OpenBLAS REQUIRED_VARS OPENBLAS_LIBRARY
  REASON_FAILURE_MESSAGE "Install OpenBLAS (Debian: libopenblas-dev), or add it to CMAKE_PREFIX_PATH.")

if(OpenBLAS_FOUND AND NOT TARGET OpenBLAS::OpenBLAS)
  add_library(OpenBLAS::OpenBLAS UNKNOWN IMPORTED)
  set_target_properties(OpenBLAS::OpenBLAS PROPERTIES IMPORTED_LOCATION ${OPENBLAS_LIBRARY})
endif()
