find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)

add_executable(fdweights_command)
file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp)
target_sources(fdweights_command PRIVATE ${sources})
set_target_properties(fdweights_command PROPERTIES
  OUTPUT_NAME fdweights
  UNITY_BUILD_BATCH_SIZE 0
  RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(fdweights_command PRIVATE fdweights_formats CLI11::CLI11 fmt::fmt)
fdweights_strict_arithmetic(fdweights_command)
fdweights_warnings(fdweights_command)

# CLI11 reads a dozen words once, and takes far longer to optimise than to run.
set_source_files_properties(parser.cpp PROPERTIES
  SKIP_UNITY_BUILD_INCLUSION ON
  COMPILE_OPTIONS -O0
  COMPILE_DEFINITIONS FDWEIGHTS_VERSION="${PROJECT_VERSION}")
