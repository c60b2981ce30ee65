cmake_minimum_required(VERSION 3.22)
project(caller LANGUAGES C)

find_package(fdweights REQUIRED)
find_package(OpenMP REQUIRED)
add_executable(caller threads.c)
target_link_libraries(caller PRIVATE fdweights::fdweights OpenMP::OpenMP_C)
