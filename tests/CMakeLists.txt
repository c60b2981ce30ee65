# The suites link fdweights_static. The examples link this, and so prove what it exports.
fdweights_relink(fdweights_shared SHARED fdweights fdweights_common)
target_link_libraries(fdweights_shared INTERFACE fdweights::armadillo)

# The flags of all that shares the precompiled header. Tests take longer to optimise than to run.
add_library(fdweights_test_flags INTERFACE)
target_compile_options(fdweights_test_flags INTERFACE -O0 -UNDEBUG -ffp-contract=off)
target_link_libraries(fdweights_test_flags INTERFACE fdweights::armadillo hwy::hwy OpenMP::OpenMP_CXX)

# Catch2's main, and the precompiled header.
add_library(fdweights_test_support STATIC support/main.cpp support/exact_weights.cpp)
target_include_directories(fdweights_test_support
  PUBLIC ${CMAKE_CURRENT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(fdweights_test_support
  PUBLIC fdweights_static fdweights_test_flags Catch2::Catch2)
target_precompile_headers(fdweights_test_support PRIVATE support/precompiled.hpp)
set_source_files_properties(support/main.cpp PROPERTIES
  SKIP_PRECOMPILE_HEADERS ON SKIP_UNITY_BUILD_INCLUSION ON)

# One program for each folder of tests.
function(fdweights_add_suite folder)
  cmake_path(GET folder FILENAME name)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_executable(test_${name} ${sources})
  set_target_properties(test_${name} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
  target_link_libraries(test_${name} PRIVATE fdweights_test_support)
  target_precompile_headers(test_${name} REUSE_FROM fdweights_test_support)
  add_test(NAME ${name} COMMAND test_${name})
endfunction()

# A program that is written as a user would write it, and fails if its own answer is wrong.
function(fdweights_add_example name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE fdweights_shared fdweights_test_flags)
  target_precompile_headers(${name} REUSE_FROM fdweights_test_support)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

# Every folder of C++ files is a suite, but for those that hold other programs or shared code.
file(GLOB_RECURSE folders CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
list(TRANSFORM folders REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES folders)
list(FILTER folders EXCLUDE REGEX "^((bench|fuzz|packaging|released)(/|$)|support$)")
foreach(folder ${folders})
  fdweights_add_suite(${folder})
endforeach()
target_link_libraries(test_formats PRIVATE fdweights_formats)

# These suites count allocations.
foreach(name weights stencil compact boundary grid)
  if(TARGET test_${name})
    target_sources(test_${name} PRIVATE support/allocations.cpp)
    set_source_files_properties(support/allocations.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  endif()
endforeach()

# Tests that drive programs rather than functions describe themselves.
file(GLOB scripts CONFIGURE_DEPENDS */tests.cmake)
foreach(script ${scripts})
  include(${script})
endforeach()
