# The outside libraries that reach a caller, each group as a target. The build and the installed
# package both read this file. What is missing or too old adds a line to fdweights_problems.

macro(fdweights_lacks what packages)
  string(APPEND fdweights_problems
    "\n  fdweights needs ${what}. On Debian 12 or later: apt-get install ${packages}")
endmacro()

# `found` is a version, or else empty.
macro(fdweights_require name oldest found packages)
  if("${found}" STREQUAL "")
    fdweights_lacks("${name} ${oldest} or later, and found none" "${packages}")
  elseif("${found}" VERSION_LESS "${oldest}")
    fdweights_lacks("${name} ${oldest} or later, and found ${found}" "${packages}")
  endif()
endmacro()

# Sets `result` to those of the named libraries that exist.
function(fdweights_find_libraries result)
  set(found "")
  foreach(name ${ARGN})
    find_library(FDWEIGHTS_${name}_LIBRARY ${name})
    mark_as_advanced(FDWEIGHTS_${name}_LIBRARY)
    if(FDWEIGHTS_${name}_LIBRARY)
      list(APPEND found ${FDWEIGHTS_${name}_LIBRARY})
    endif()
  endforeach()
  set(${result} "${found}" PARENT_SCOPE)
endfunction()

function(fdweights_import target)
  if(NOT TARGET ${target})
    add_library(${target} INTERFACE IMPORTED)
    target_link_libraries(${target} INTERFACE ${ARGN})
  endif()
endfunction()

# fdweights::dependencies: MPFR and GMP, which the public headers use.
function(fdweights_find_multiprecision)
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(FDWEIGHTS_MP QUIET IMPORTED_TARGET mpfr>=4.1 gmpxx>=6.2)
  endif()
  if(NOT TARGET PkgConfig::FDWEIGHTS_MP)
    fdweights_lacks("MPFR 4.1 and GMP 6.2 or later, where pkg-config finds them"
      "pkg-config libmpfr-dev libgmp-dev")
  endif()
  set(fdweights_problems "${fdweights_problems}" PARENT_SCOPE)
  fdweights_import(fdweights::dependencies PkgConfig::FDWEIGHTS_MP)
endfunction()

# fdweights::solvers: SuperLU, LAPACK and BLAS, which the compiled library calls.
function(fdweights_find_solvers)
  fdweights_find_libraries(sparse superlu)
  fdweights_find_libraries(dense lapack blas)
  if(NOT FDWEIGHTS_lapack_LIBRARY)
    fdweights_find_libraries(dense openblas)
  endif()
  if(NOT sparse OR NOT dense)
    fdweights_lacks("the libraries of SuperLU and LAPACK" "libsuperlu-dev libopenblas-dev")
  endif()
  set(fdweights_problems "${fdweights_problems}" PARENT_SCOPE)
  fdweights_import(fdweights::solvers ${sparse} ${dense})
endfunction()

# fdweights::armadillo. Only the inline wrappers use it, so without Armadillo the target is empty.
function(fdweights_find_armadillo)
  find_package(Armadillo QUIET)
  set(fdweights_has_armadillo ${ARMADILLO_FOUND} PARENT_SCOPE)
  # A caller built with ARMA_DONT_USE_WRAPPER goes straight to the libraries behind Armadillo's.
  fdweights_find_libraries(backends superlu arpack lapack blas)
  set(fdweights_armadillo_backends "${backends}" PARENT_SCOPE)
  if(NOT ARMADILLO_FOUND)
    message(STATUS "fdweights: Armadillo (libarmadillo-dev) was not found. "
      "fdweights::core works without it; <fdweights/fdweights.hpp> does not.")
    fdweights_import(fdweights::armadillo)
    return()
  endif()
  fdweights_require(Armadillo 10.1 "${ARMADILLO_VERSION_STRING}" libarmadillo-dev)
  set(fdweights_problems "${fdweights_problems}" PARENT_SCOPE)
  if(NOT TARGET fdweights::armadillo)
    fdweights_import(fdweights::armadillo ${ARMADILLO_LIBRARIES} ${backends})
    target_include_directories(fdweights::armadillo INTERFACE ${ARMADILLO_INCLUDE_DIRS})
  endif()
endfunction()
