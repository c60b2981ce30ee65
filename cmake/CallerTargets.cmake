# The targets that stand beside fdweights::fdweights. The build and the installed package both read
# this file.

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
  target_link_libraries(fdweights::core INTERFACE $<TARGET_LINKER_FILE:${library}> ${libraries})
  target_include_directories(fdweights::core INTERFACE ${folders})
  target_compile_features(fdweights::core INTERFACE cxx_std_20)
endfunction()

# A compiled Fortran module suits one compiler only, so the caller's compiles it from source, as the
# target fdweights::fortran.
function(fdweights_add_fortran_module source)
  if(NOT CMAKE_Fortran_COMPILER_LOADED OR TARGET fdweights::fortran)
    return()
  endif()
  set(modules ${CMAKE_CURRENT_BINARY_DIR}/fdweights_modules)
  add_library(fdweights_fortran STATIC EXCLUDE_FROM_ALL ${source})
  add_library(fdweights::fortran ALIAS fdweights_fortran)
  set_target_properties(fdweights_fortran PROPERTIES
    Fortran_MODULE_DIRECTORY ${modules}
    POSITION_INDEPENDENT_CODE ON)
  target_include_directories(fdweights_fortran INTERFACE ${modules})
  target_link_libraries(fdweights_fortran PUBLIC fdweights::core)
endfunction()
