# The programs of the release unpacked in RELEASE, built against today's installed package.
# What is the same in the next release, which is unpacked in LATER, is left to that one.
cmake_minimum_required(VERSION 3.22)
project(released LANGUAGES C CXX Fortran)
enable_testing()

set(Python3_EXECUTABLE /usr/bin/python3 CACHE FILEPATH "A Python that has NumPy")
find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_package(PkgConfig REQUIRED)
find_package(fdweights REQUIRED PATHS ${INSTALLED} NO_DEFAULT_PATH)

# Each header path is a unit of its own. Only other people's headers are precompiled.
file(GLOB_RECURSE headers RELATIVE ${RELEASE}/include ${RELEASE}/include/*.h*)
foreach(header ${headers})
  if(header STREQUAL "fdweights/fdweights.hpp" OR NOT LATER OR NOT EXISTS ${LATER}/include/${header})
    file(CONFIGURE OUTPUT headers/${header}.cpp CONTENT "#include <${header}>\n")
    list(APPEND units ${PROJECT_BINARY_DIR}/headers/${header}.cpp)
  endif()
endforeach()
add_library(headers OBJECT ${units})
target_link_libraries(headers PRIVATE fdweights::fdweights)
target_precompile_headers(headers PRIVATE <armadillo> <gmpxx.h> <ranges> <span>)

# The names by which a release's own CMake files know the library and the command.
add_library(fdweights_shared ALIAS fdweights::fdweights)
add_executable(fdweights_command IMPORTED)
set_target_properties(fdweights_command PROPERTIES IMPORTED_LOCATION ${INSTALLED}/bin/fdweights)
set(FDWEIGHTS_BUILD_EXAMPLES ON)
function(fdweights_add_example name source)
  string(REPLACE ${RELEASE}/ ${LATER}/ twin ${source})
  if(LATER AND NOT twin STREQUAL source AND EXISTS ${twin})
    file(READ ${source} text)
    file(READ ${twin} twin_text)
    if(text STREQUAL twin_text)
      return()
    endif()
  endif()
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE fdweights::fdweights)
  target_precompile_headers(${name} REUSE_FROM headers)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

add_subdirectory(${RELEASE}/examples examples)
include(${RELEASE}/tests/docs/tests.cmake)
if(TEST docs_commands)
  add_test(NAME commands COMMAND Python3::Interpreter -B ${PROJECT_SOURCE_DIR}/check_commands.py
    ${RELEASE} $<TARGET_FILE:fdweights_command>)
endif()
include(${RELEASE}/tests/fortran/tests.cmake)
fdweights_add_example(caller ${RELEASE}/tests/packaging/caller.cpp)

# A C program that was compiled against the release's header runs on today's library.
add_executable(c_layout ${RELEASE}/examples/c/derivatives.c)
target_include_directories(c_layout PRIVATE ${RELEASE}/include)
target_link_libraries(c_layout PRIVATE fdweights::core m)
add_test(NAME c_layout COMMAND c_layout)
