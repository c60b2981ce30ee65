add_library(fdweights)
add_library(fdweights::fdweights ALIAS fdweights)
foreach(room support numbers series grids weights schemes operators operators/boundary
    operators/grid operators/solve waves cells scattered analysis plot c)
  fdweights_add_folder(fdweights ${room})
endforeach()

# SuperLU's headers define macros, and declare BLAS in their own way.
file(GLOB_RECURSE super_lu operators/super_lu.cpp)
set_source_files_properties(${super_lu} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Highway includes each kernel file once for every vector target, so they stay out of unity builds.
file(GLOB_RECURSE kernels CONFIGURE_DEPENDS kernels/*.cpp)
target_sources(fdweights PRIVATE ${kernels})

fdweights_library_interface(fdweights)
target_link_libraries(fdweights INTERFACE fdweights::armadillo)
target_include_directories(fdweights PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(fdweights SYSTEM PRIVATE
  ${FDWEIGHTS_kissfft_INCLUDE_DIR} ${FDWEIGHTS_nanoflann_INCLUDE_DIR})
set_target_properties(fdweights PROPERTIES
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON
  POSITION_INDEPENDENT_CODE ON)
fdweights_strict_arithmetic(fdweights)
fdweights_warnings(fdweights)

# A parent project that chooses neither a build type nor a level would leave the kernels unoptimised.
get_directory_property(inherited_options COMPILE_OPTIONS)
if(NOT " ${CMAKE_CXX_FLAGS};${inherited_options}" MATCHES "[ ;]-O")
  target_compile_options(fdweights PRIVATE $<$<CONFIG:>:-O2>)
endif()

# For `omp simd` loops alone. Threads start in support/parallel.cpp, which links no OpenMP library.
target_compile_options(fdweights PRIVATE ${OpenMP_CXX_FLAGS})

fdweights_add_core(fdweights GLOBAL)
fdweights_add_fortran_module(${PROJECT_SOURCE_DIR}/include/fdweights/fdweights.f90)
if(TARGET fdweights_fortran AND FDWEIGHTS_WARNINGS_AS_ERRORS)
  target_compile_options(fdweights_fortran PRIVATE -std=f2018 -Wall -Wextra -Werror)
endif()

# The command and the tests use functions that a shared library hides.
if(FDWEIGHTS_BUILD_COMMAND OR FDWEIGHTS_BUILD_TESTS)
  fdweights_relink(fdweights_static STATIC)

  # The command's readers and writers, apart so that their tests can link them.
  add_library(fdweights_formats STATIC EXCLUDE_FROM_ALL)
  fdweights_add_folder(fdweights_formats cli/formats)
  target_include_directories(fdweights_formats PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
  target_include_directories(fdweights_formats SYSTEM PUBLIC ${FDWEIGHTS_date_INCLUDE_DIR})
  target_link_libraries(fdweights_formats PUBLIC fdweights_static)
  fdweights_strict_arithmetic(fdweights_formats)
  fdweights_warnings(fdweights_formats)
endif()
if(FDWEIGHTS_BUILD_COMMAND)
  add_subdirectory(cli)
endif()
