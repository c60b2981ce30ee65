cmake_minimum_required(VERSION 3.22)
project(caller LANGUAGES Fortran)

find_package(fdweights REQUIRED)
find_package(curvature REQUIRED)
add_executable(caller caller.f90)
target_link_libraries(caller PRIVATE curvature::curvature)
