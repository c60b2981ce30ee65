# What the build needs, with the oldest version of each. Libraries.cmake has those that callers need.
include(${CMAKE_CURRENT_LIST_DIR}/Libraries.cmake)

set(fdweights_problems "")
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  fdweights_require(GCC 11 "${CMAKE_CXX_COMPILER_VERSION}" g++)
elseif(CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  fdweights_require(Clang 16 "${CMAKE_CXX_COMPILER_VERSION}" "clang-16 libomp-16-dev")
endif()

fdweights_find_multiprecision()
fdweights_find_solvers()
fdweights_find_armadillo()
if(NOT fdweights_has_armadillo AND (FDWEIGHTS_BUILD_TESTS OR FDWEIGHTS_BUILD_BENCHMARKS))
  fdweights_lacks("Armadillo for its tests and benchmarks" libarmadillo-dev)
endif()

find_package(hwy CONFIG QUIET)
fdweights_require(Highway 1.0.3 "${hwy_VERSION}" libhwy-dev)

find_path(FDWEIGHTS_SUPERLU_INCLUDE_DIR superlu/slu_util.h)
mark_as_advanced(FDWEIGHTS_SUPERLU_INCLUDE_DIR)
set(superlu_version "")
if(FDWEIGHTS_SUPERLU_INCLUDE_DIR)
  file(STRINGS ${FDWEIGHTS_SUPERLU_INCLUDE_DIR}/superlu/slu_util.h superlu_version
    REGEX "^#define SUPERLU_(MAJOR|MINOR|PATCH)_VERSION")
  string(REGEX MATCHALL "[0-9]+" superlu_version "${superlu_version}")
  list(JOIN superlu_version . superlu_version)
endif()
fdweights_require(SuperLU 5.2 "${superlu_version}" libsuperlu-dev)

# A library of headers alone, which no caller needs. Its own package files are passed over, since
# some systems leave them out and others ask for compiled parts.
function(fdweights_find_headers name header description package)
  find_path(FDWEIGHTS_${name}_INCLUDE_DIR ${header})
  mark_as_advanced(FDWEIGHTS_${name}_INCLUDE_DIR)
  if(NOT FDWEIGHTS_${name}_INCLUDE_DIR)
    fdweights_lacks("${description} (${header})" ${package})
    set(fdweights_problems "${fdweights_problems}" PARENT_SCOPE)
  endif()
endfunction()

fdweights_find_headers(kissfft kissfft/kissfft.hh "KISS FFT's C++ header" libkissfft-dev)
fdweights_find_headers(nanoflann nanoflann.hpp nanoflann libnanoflann-dev)
if(FDWEIGHTS_nanoflann_INCLUDE_DIR)
  file(STRINGS ${FDWEIGHTS_nanoflann_INCLUDE_DIR}/nanoflann.hpp nanoflann_version
    REGEX "^#define NANOFLANN_VERSION ")
  string(REGEX REPLACE ".*0x(.)(.+)(.)$" "\\1.\\2.\\3" nanoflann_version "${nanoflann_version}")
  fdweights_require(nanoflann 1.4 "${nanoflann_version}" libnanoflann-dev)
endif()

# The tests link the command's readers.
if(FDWEIGHTS_BUILD_COMMAND OR FDWEIGHTS_BUILD_TESTS)
  fdweights_find_headers(date date/date.h "Howard Hinnant's date" libhowardhinnant-date-dev)
endif()
if(FDWEIGHTS_BUILD_COMMAND)
  find_package(CLI11 QUIET)
  fdweights_require(CLI11 2.1 "${CLI11_VERSION}" libcli11-dev)
endif()
if(FDWEIGHTS_BUILD_COMMAND OR FDWEIGHTS_BUILD_BENCHMARKS)
  find_package(fmt QUIET)
  fdweights_require({fmt} 7.1 "${fmt_VERSION}" libfmt-dev)
endif()
if(FDWEIGHTS_BUILD_TESTS)
  find_package(Catch2 QUIET)
  fdweights_require(Catch2 2.13 "${Catch2_VERSION}" catch2)
endif()
if(FDWEIGHTS_BUILD_PYTHON)
  find_package(Python 3.10 QUIET COMPONENTS Interpreter Development.Module)
  if(NOT Python_FOUND)
    fdweights_lacks("Python 3.10 or later, with its headers" python3-dev)
  endif()
endif()
if(fdweights_problems)
  message(FATAL_ERROR "A dependency is missing or too old.${fdweights_problems}")
endif()

target_include_directories(fdweights::solvers INTERFACE ${FDWEIGHTS_SUPERLU_INCLUDE_DIR})
find_package(OpenMP REQUIRED COMPONENTS CXX)
find_package(PkgConfig REQUIRED)

# What a static library leaves to its caller's linker, which may be that of C, of Fortran or of
# another C++ compiler: the C++ run-time libraries of this one. OpenMP's is never among them, for
# the reason in src/support/parallel.cpp.
set(fdweights_runtime ${CMAKE_CXX_IMPLICIT_LINK_LIBRARIES})
list(FILTER fdweights_runtime INCLUDE REGEX "^(stdc\\+\\+|c\\+\\+|m)$")
list(APPEND fdweights_runtime ${CMAKE_DL_LIBS} pthread)
