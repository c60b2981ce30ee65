# The outside libraries that reach a caller, each group as a target. The build and the installed
# package both read this file. A function that fails adds Debian's packages to fdweights_missing.

macro(fdweights_lacks)
  set(fdweights_missing ${fdweights_missing} ${ARGN} PARENT_SCOPE)
  return()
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
    pkg_check_modules(FDWEIGHTS_MP QUIET IMPORTED_TARGET mpfr gmpxx)
  endif()
  if(NOT TARGET PkgConfig::FDWEIGHTS_MP)
    fdweights_lacks(pkg-config libmpfr-dev libgmp-dev)
  endif()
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
    fdweights_lacks(libsuperlu-dev libopenblas-dev)
  endif()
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
  elseif(NOT TARGET fdweights::armadillo)
    fdweights_import(fdweights::armadillo ${ARMADILLO_LIBRARIES} ${backends})
    target_include_directories(fdweights::armadillo INTERFACE ${ARMADILLO_INCLUDE_DIRS})
  endif()
endfunction()
