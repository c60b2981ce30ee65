# GCC would spend a fifteenth of its time on a large unit collecting garbage. This is in kilobytes.
if(CMAKE_UNITY_BUILD AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:--param=ggc-min-heapsize=600000>)
endif()

add_library(fdweights)
add_library(fdweights::fdweights ALIAS fdweights)

# What the command needs too. The rest is left unbuilt by a first ./run.
add_library(fdweights_common OBJECT)
fdweights_add_unit(fdweights_common support numbers grids plot)
fdweights_add_unit(fdweights_common weights series)
fdweights_add_unit(fdweights_common schemes)
fdweights_add_unit(fdweights_common operators)
fdweights_add_unit(fdweights_common operators/boundary)
fdweights_add_unit(fdweights_common waves cells scattered)
fdweights_add_unit(fdweights_common analysis)
foreach(room operators/fourier operators/grid operators/solve cells/weno c)
  fdweights_add_unit(fdweights ${room})
endforeach()

# SuperLU's headers define macros, and declare BLAS in their own way.
set_source_files_properties(operators/factor/super_lu.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Highway includes each kernel file once for every vector target, so they stay out of unity builds.
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS kernels/*.cpp)
target_sources(fdweights_common PRIVATE ${kernels})
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS kernels/grid/*.cpp kernels/cells/*.cpp)
target_sources(fdweights PRIVATE ${kernels})

get_target_property(common fdweights_common SOURCES)
get_target_property(rest fdweights SOURCES)
list(REMOVE_ITEM common ${rest})
set_target_properties(fdweights_common PROPERTIES SOURCES "${common}")
target_sources(fdweights PRIVATE $<TARGET_OBJECTS:fdweights_common>)

get_directory_property(inherited_options COMPILE_OPTIONS)
foreach(target fdweights fdweights_common)
  fdweights_library_interface(${target})
  target_include_directories(${target} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
  target_include_directories(${target} SYSTEM PRIVATE
    ${FDWEIGHTS_kissfft_INCLUDE_DIR} ${FDWEIGHTS_nanoflann_INCLUDE_DIR})
  set_target_properties(${target} PROPERTIES
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON
    POSITION_INDEPENDENT_CODE ON)
  fdweights_strict_arithmetic(${target})
  fdweights_warnings(${target})
  # A parent project that chooses neither a build type nor a level would leave the kernels slow.
  if(NOT " ${CMAKE_CXX_FLAGS};${inherited_options}" MATCHES "[ ;]-O")
    target_compile_options(${target} PRIVATE $<$<CONFIG:>:-O2>)
  endif()
  # For `omp simd` loops alone. Threads start in support/parallel.cpp, which links no OpenMP library.
  target_compile_options(${target} PRIVATE ${OpenMP_CXX_FLAGS})
endforeach()

target_link_libraries(fdweights INTERFACE fdweights::armadillo)
fdweights_add_core(fdweights GLOBAL)
fdweights_add_fortran_module(${PROJECT_SOURCE_DIR}/include/fdweights/fdweights.f90)
if(TARGET fdweights_fortran AND FDWEIGHTS_WARNINGS_AS_ERRORS)
  target_compile_options(fdweights_fortran PRIVATE -std=f2018 -Wall -Wextra -Werror)
endif()

# The command and the tests use functions that a shared library hides.
if(FDWEIGHTS_BUILD_COMMAND OR FDWEIGHTS_BUILD_TESTS)
  fdweights_relink(fdweights_static STATIC fdweights fdweights_common)
  fdweights_relink(fdweights_for_command STATIC fdweights_common)

  # The command's readers and writers, apart so that their tests can link them.
  add_library(fdweights_formats STATIC EXCLUDE_FROM_ALL)
  fdweights_add_unit(fdweights_formats cli/formats)
  target_include_directories(fdweights_formats PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_include_directories(fdweights_formats SYSTEM PUBLIC ${FDWEIGHTS_date_INCLUDE_DIR})
  target_link_libraries(fdweights_formats PUBLIC fdweights_for_command)
  fdweights_strict_arithmetic(fdweights_formats)
  fdweights_warnings(fdweights_formats)
endif()
if(FDWEIGHTS_BUILD_COMMAND)
  add_subdirectory(cli)
endif()
