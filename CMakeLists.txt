cmake_minimum_required(VERSION 3.22)
project(fdweights
  VERSION 0.3.0
  DESCRIPTION "Finite-difference weights and spectral differentiation matrices"
  LANGUAGES CXX)

option(FDWEIGHTS_BUILD_COMMAND "Build the fdweights command" ${PROJECT_IS_TOP_LEVEL})
option(FDWEIGHTS_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FDWEIGHTS_BUILD_EXAMPLES "With the tests, run the examples and the code in the docs" ON)
option(FDWEIGHTS_BUILD_BENCHMARKS "Build the benchmarks" OFF)
option(FDWEIGHTS_BUILD_PYTHON "Build the Python extension module, as pip does" OFF)
option(FDWEIGHTS_INSTALL "Generate the install rules" ${PROJECT_IS_TOP_LEVEL})
option(FDWEIGHTS_DEFER_LIBRARY "Let the command be built before the whole library, as ./run does" OFF)
option(FDWEIGHTS_WARNINGS_AS_ERRORS "Treat warnings in the library and command as errors" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

# Most of a file's compile time goes on its headers, so a folder is compiled as one unit. The Dev
# build type, which has no flags of its own, compiles file by file for quick edits.
if(NOT DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_BUILD_TYPE STREQUAL "Dev")
  set(CMAKE_UNITY_BUILD ON)
endif()

if(FDWEIGHTS_BUILD_TESTS)
  include(cmake/TestLanguages.cmake)
endif()
include(cmake/CallerTargets.cmake)
include(cmake/Dependencies.cmake)
include(cmake/ReleasedHeaders.cmake)
include(cmake/Targets.cmake)

add_subdirectory(src)
if(FDWEIGHTS_BUILD_PYTHON)
  add_subdirectory(src/python)
endif()
if(FDWEIGHTS_INSTALL)
  include(cmake/Install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/DebianPackage.cmake)
  endif()
endif()
if(FDWEIGHTS_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
  if(FDWEIGHTS_BUILD_EXAMPLES)
    add_subdirectory(examples)
  endif()
endif()
if(FDWEIGHTS_BUILD_BENCHMARKS)
  add_subdirectory(tests/bench)
endif()
