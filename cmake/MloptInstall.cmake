# What `cmake --install` writes. Every path in it is relative, so an install can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

# Installed programs and libraries find libmlopt in their own tree, and dependencies where they were at link time.
if(NOT DEFINED CMAKE_INSTALL_RPATH)
  file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
  set(CMAKE_INSTALL_RPATH $ORIGIN $ORIGIN/${bin_to_lib})
  set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)
endif()

# Gives a shared library its soname, installs it, and lists it in the CMake package.
function(mlopt_install_library target)
  set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  install(TARGETS ${target} EXPORT mlopt_targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
endfunction()

# Installs NAME.pc from pkgconfig/NAME.pc.in.
function(mlopt_install_pkgconfig name)
  file(RELATIVE_PATH pc_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
  string(REGEX REPLACE "/$" "" pc_prefix "${pc_prefix}")
  file(RELATIVE_PATH pc_libdir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
  file(RELATIVE_PATH pc_includedir ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  if(MLOPT_PKGCONFIG_RPATH)
    set(pc_rpath " -Wl,-rpath,\${libdir}")
  endif()
  configure_file(${PROJECT_SOURCE_DIR}/pkgconfig/${name}.pc.in ${PROJECT_BINARY_DIR}/pkgconfig/${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/pkgconfig/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/mlopt)
write_basic_package_version_file(${PROJECT_BINARY_DIR}/mlopt-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT mlopt_targets FILE mlopt-targets.cmake NAMESPACE mlopt:: DESTINATION ${package_dir})
install(FILES ${CMAKE_CURRENT_LIST_DIR}/mlopt-config.cmake ${PROJECT_BINARY_DIR}/mlopt-config-version.cmake
        DESTINATION ${package_dir})
install(FILES ${PROJECT_SOURCE_DIR}/LICENSE TYPE DOC)
