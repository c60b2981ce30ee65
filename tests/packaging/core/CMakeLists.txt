cmake_minimum_required(VERSION 3.22)
project(caller LANGUAGES CXX)

add_executable(caller ../spans.cpp)
find_package(fdweights REQUIRED)
target_link_libraries(caller PRIVATE fdweights::core)
