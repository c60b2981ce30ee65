# The targets that stand beside fdweights::fdweights. The build and the installed package both read
# this file.

# CMake refuses a feature of C++ in a folder that has not enabled that language.
set(fdweights_cxx_standard "$<$<BOOL:$<CXX_COMPILER_ID>>:cxx_std_20>")

# fdweights::core is the same library file, with all that it passes on except Armadillo.
function(fdweights_add_core library)
  if(TARGET fdweights::core)
    return()
  endif()
  add_library(fdweights::core INTERFACE IMPORTED ${ARGN})
  add_dependencies(fdweights::core ${library})
  get_target_property(libraries ${library} INTERFACE_LINK_LIBRARIES)
  list(REMOVE_ITEM libraries fdweights::armadillo)
  get_target_property(folders ${library} INTERFACE_INCLUDE_DIRECTORIES)
  # CMake knows no dependencies of a bare path, and would put a library that the caller also names
  # ahead of it. Behind a target of their own, they all follow it.
  add_library(fdweights::core_libraries INTERFACE IMPORTED ${ARGN})
  target_link_libraries(fdweights::core_libraries INTERFACE ${libraries})
  target_link_libraries(fdweights::core INTERFACE
    $<TARGET_LINKER_FILE:${library}> fdweights::core_libraries)
  target_include_directories(fdweights::core INTERFACE ${folders})
  target_compile_features(fdweights::core INTERFACE ${fdweights_cxx_standard})
endfunction()

# A compiled Fortran module suits one compiler only, so the caller's compiles it from source, as the
# target fdweights::fortran.
function(fdweights_add_fortran_module source)
  if(NOT CMAKE_Fortran_COMPILER_LOADED OR TARGET fdweights::fortran)
    return()
  endif()
  set(modules ${CMAKE_CURRENT_BINARY_DIR}/fdweights_modules)
  add_library(fdweights_fortran STATIC EXCLUDE_FROM_ALL ${source})
  # Imported, and not an alias, so that a caller's install(EXPORT) may refer to it by name.
  add_library(fdweights::fortran INTERFACE IMPORTED GLOBAL)
  target_link_libraries(fdweights::fortran INTERFACE fdweights_fortran)
  set_target_properties(fdweights_fortran PROPERTIES
    Fortran_MODULE_DIRECTORY ${modules}
    POSITION_INDEPENDENT_CODE ON)
  target_include_directories(fdweights_fortran INTERFACE ${modules})
  target_link_libraries(fdweights_fortran PUBLIC fdweights::core)
endfunction()
