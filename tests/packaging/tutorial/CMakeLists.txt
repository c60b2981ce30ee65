cmake_minimum_required(VERSION 3.22)
project(solver LANGUAGES CXX)

find_package(fdweights REQUIRED)
add_executable(solver main.cpp)
target_link_libraries(solver PRIVATE fdweights::fdweights)
