# What the library needs to be built.
include(${CMAKE_CURRENT_LIST_DIR}/Libraries.cmake)

set(fdweights_missing "")
fdweights_find_multiprecision()
fdweights_find_solvers()
fdweights_find_armadillo()
if(NOT fdweights_has_armadillo AND (FDWEIGHTS_BUILD_TESTS OR FDWEIGHTS_BUILD_BENCHMARKS))
  list(APPEND fdweights_missing libarmadillo-dev)
endif()
find_package(hwy CONFIG QUIET)
if(NOT hwy_FOUND)
  list(APPEND fdweights_missing libhwy-dev)
endif()
find_path(FDWEIGHTS_SUPERLU_INCLUDE_DIR superlu/slu_util.h)
mark_as_advanced(FDWEIGHTS_SUPERLU_INCLUDE_DIR)
if(NOT FDWEIGHTS_SUPERLU_INCLUDE_DIR)
  list(APPEND fdweights_missing libsuperlu-dev)
endif()
if(fdweights_missing)
  list(REMOVE_DUPLICATES fdweights_missing)
  list(JOIN fdweights_missing " " fdweights_missing)
  message(FATAL_ERROR "fdweights cannot find all of its dependencies. On Debian or Ubuntu:\n"
    "  apt-get install ${fdweights_missing}")
endif()
target_include_directories(fdweights::solvers INTERFACE ${FDWEIGHTS_SUPERLU_INCLUDE_DIR})
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)

# What a static library leaves to its caller's linker, which may be that of C, of Fortran or of
# another C++ compiler: the OpenMP and C++ run-time libraries of this one.
set(fdweights_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER fdweights_runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
list(PREPEND fdweights_runtime ${OpenMP_CXX_LIBRARIES})
