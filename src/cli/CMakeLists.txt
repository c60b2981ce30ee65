find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(Threads REQUIRED)

add_executable(fdweights_command)
file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp)
target_sources(fdweights_command PRIVATE ${sources})
set_target_properties(fdweights_command PROPERTIES
  OUTPUT_NAME fdweights
  UNITY_BUILD_BATCH_SIZE 0
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(fdweights_command PRIVATE fdweights_formats CLI11::CLI11 Threads::Threads)
if(NOT FDWEIGHTS_DEFER_LIBRARY)
  add_dependencies(fdweights_command fdweights)
endif()
# A system's compiled {fmt} returns the strings of libstdc++, which are not those of libc++.
if("c++" IN_LIST CMAKE_CXX_IMPLICIT_LINK_LIBRARIES)
  target_link_libraries(fdweights_command PRIVATE fmt::fmt-header-only)
else()
  target_link_libraries(fdweights_command PRIVATE fmt::fmt)
endif()
fdweights_link_openmp(fdweights_command)
fdweights_strict_arithmetic(fdweights_command)
fdweights_warnings(fdweights_command)

# These files only parse, call and print, and more optimisation would only lengthen the first run.
target_compile_options(fdweights_command PRIVATE $<$<CONFIG:Release>:-O1>)
# CLI11 reads a dozen words once, and takes far longer to optimise than to run.
set_source_files_properties(parser.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_OPTIONS -O0
  COMPILE_DEFINITIONS FDWEIGHTS_VERSION="${PROJECT_VERSION}")

# The command writes its own manual page and completion, so a cross build has none.
if(FDWEIGHTS_INSTALL AND NOT CMAKE_CROSSCOMPILING)
  include(GNUInstallDirs)
  set(manual ${CMAKE_CURRENT_BINARY_DIR}/fdweights.1)
  set(completion ${CMAKE_CURRENT_BINARY_DIR}/fdweights.bash)
  add_custom_command(TARGET fdweights_command POST_BUILD
    COMMAND fdweights_command --manual > ${manual}
    COMMAND fdweights_command --completion > ${completion}
    BYPRODUCTS ${manual} ${completion})
  install(FILES ${manual} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
    RENAME fdweights)
endif()
