cmake_minimum_required(VERSION 3.22)
project(curvature LANGUAGES Fortran)

find_package(fdweights REQUIRED)
add_library(curvature curvature.f90)
target_link_libraries(curvature PUBLIC fdweights::fortran)

install(TARGETS curvature EXPORT curvatureConfig)
install(EXPORT curvatureConfig NAMESPACE curvature:: DESTINATION lib/cmake/curvature)
