# A C project in which only a subfolder enables C++: one of its own, or fdweights itself.
cmake_minimum_required(VERSION 3.22)
project(caller LANGUAGES C)

if(DEFINED checkout)
  add_subdirectory(${checkout} fdweights)
else()
  find_package(fdweights REQUIRED)
endif()
add_subdirectory(part)

add_executable(caller ../derivatives.c)
target_link_libraries(caller PRIVATE fdweights::core m)
add_executable(whole_library ../derivatives.c)
target_link_libraries(whole_library PRIVATE fdweights::fdweights m)
