# Adds every C++ file in and below some folders to a target. A unity build compiles them as one unit.
function(fdweights_add_unit target)
  list(TRANSFORM ARGN REPLACE ".+" "${CMAKE_CURRENT_SOURCE_DIR}/\\0/*.cpp" OUTPUT_VARIABLE patterns)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${patterns})
  target_sources(${target} PRIVATE ${sources})
  set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${ARGV1})
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

# Error-free transformations and error bounds need each operation rounded exactly as written.
function(fdweights_strict_arithmetic target)
  target_compile_options(${target} PRIVATE -fno-fast-math -ffp-contract=off)
endfunction()

function(fdweights_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow
    $<$<BOOL:${FDWEIGHTS_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# A finished program or shared library names the OpenMP library, so that packagers see the need.
# Our references to it are weak, and the linker would otherwise drop it.
function(fdweights_link_openmp target)
  target_link_libraries(${target} PRIVATE
    -Wl,--push-state,--no-as-needed ${OpenMP_CXX_LIBRARIES} -Wl,--pop-state)
endfunction()

# How a library made of our objects is linked, and what it passes on to its callers.
function(fdweights_library_interface target)
  target_compile_features(${target} PRIVATE cxx_std_20 INTERFACE ${fdweights_cxx_standard})
  target_include_directories(${target}
    PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
    INTERFACE $<BUILD_INTERFACE:${fdweights_forwarders}>)
  target_link_libraries(${target}
    PUBLIC fdweights::dependencies
    PRIVATE fdweights::solvers hwy::hwy)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME fdweights LINKER_LANGUAGE CXX)

  get_target_property(type ${target} TYPE)
  if(type STREQUAL "SHARED_LIBRARY")
    fdweights_link_openmp(${target})
    target_link_libraries(${target} PRIVATE ${fdweights_runtime})
    set(exports ${PROJECT_SOURCE_DIR}/cmake/exports.map)
    target_link_options(${target} PRIVATE "LINKER:--version-script=${exports}" LINKER:--as-needed)
    set_target_properties(${target} PROPERTIES
      LINK_DEPENDS ${exports}
      VERSION ${PROJECT_VERSION}
      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
      DEFINE_SYMBOL "")
  else()
    foreach(library ${fdweights_runtime})
      target_link_libraries(${target} INTERFACE $<LINK_ONLY:${library}>)
    endforeach()
  endif()
endfunction()

# A library of the given type, from the objects of the targets that follow.
function(fdweights_relink target type)
  list(TRANSFORM ARGN REPLACE ".+" "$<TARGET_OBJECTS:\\0>" OUTPUT_VARIABLE objects)
  add_library(${target} ${type} EXCLUDE_FROM_ALL ${objects})
  fdweights_library_interface(${target})
  set_target_properties(${target} PROPERTIES ARCHIVE_OUTPUT_DIRECTORY ${target})
endfunction()
