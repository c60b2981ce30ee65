# The library, the command, a CMake package and pkg-config files. The installed tree can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

get_target_property(library_type fdweights TYPE)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/fdweights)

# To Ninja the name `fdweights` means the command's file, so the library gets another.
if(FDWEIGHTS_DEFER_LIBRARY)
  add_custom_target(fdweights_library)
  add_dependencies(fdweights_library fdweights)
  install(CODE "execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND [[${CMAKE_COMMAND}]]
    --build [[${CMAKE_BINARY_DIR}]] --config $<CONFIG> --target fdweights_library)")
endif()

install(TARGETS fdweights EXPORT fdweightsTargets
  INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/fdweights ${fdweights_forwarders}/fdweights TYPE INCLUDE)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(TARGET fdweights_command)
  install(TARGETS fdweights_command)
endif()

file(RELATIVE_PATH package_to_include
  ${CMAKE_INSTALL_FULL_LIBDIR}/cmake/fdweights ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(cmake/fdweightsConfig.cmake.in package/fdweightsConfig.cmake @ONLY)
write_basic_package_version_file(package/fdweightsConfigVersion.cmake
  COMPATIBILITY SameMajorVersion)
install(EXPORT fdweightsTargets NAMESPACE fdweights:: DESTINATION ${package_folder})
install(FILES
  cmake/CallerTargets.cmake
  cmake/Libraries.cmake
  ${PROJECT_BINARY_DIR}/package/fdweightsConfig.cmake
  ${PROJECT_BINARY_DIR}/package/fdweightsConfigVersion.cmake
  DESTINATION ${package_folder})

file(RELATIVE_PATH pc_to_prefix ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_PREFIX})
string(REGEX REPLACE "/$" "" pc_to_prefix ${pc_to_prefix})
file(RELATIVE_PATH prefix_to_lib ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH prefix_to_include ${CMAKE_INSTALL_PREFIX} ${CMAKE_INSTALL_FULL_INCLUDEDIR})

# Only one kind of library is installed, so `pkg-config --libs` must be enough without --static.
function(fdweights_install_pkg_config pc_name pc_requires)
  set(pc_libraries ${ARGN})
  if(library_type STREQUAL "STATIC_LIBRARY")
    string(APPEND pc_requires " libhwy")
    get_target_property(solvers fdweights::solvers INTERFACE_LINK_LIBRARIES)
    list(APPEND pc_libraries ${solvers} ${fdweights_runtime})
  endif()
  list(TRANSFORM pc_libraries REPLACE "^(.*)/lib([^/.]*)\\.[^/]*$" "-L\\1 -l\\2")
  list(TRANSFORM pc_libraries PREPEND -l REGEX "^[^-]")
  list(JOIN pc_libraries " " pc_libraries)
  configure_file(cmake/fdweights.pc.in package/${pc_name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/package/${pc_name}.pc
    DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

fdweights_install_pkg_config(fdweights-core "mpfr gmpxx")
fdweights_install_pkg_config(fdweights "armadillo mpfr gmpxx" ${fdweights_armadillo_backends})
