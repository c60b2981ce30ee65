cmake_minimum_required(VERSION 3.22)
project(caller LANGUAGES C)

find_package(fdweights REQUIRED)
add_executable(caller ../derivatives.c)
target_link_libraries(caller PRIVATE fdweights::core m)

add_executable(whole_library ../derivatives.c)
target_link_libraries(whole_library PRIVATE fdweights::fdweights m)
