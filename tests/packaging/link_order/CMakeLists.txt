cmake_minimum_required(VERSION 3.22)
project(caller LANGUAGES C CXX Fortran)

find_package(fdweights REQUIRED)
# The linker then forgets a shared library that stands ahead of its first user.
add_link_options(LINKER:--as-needed)

add_executable(caller ../derivatives.f90)
target_link_libraries(caller PRIVATE fdweights::fdweights fdweights::fortran)

find_package(hwy REQUIRED)
find_package(LAPACK REQUIRED)
add_executable(dependencies_first ../derivatives.c)
target_link_libraries(dependencies_first PRIVATE hwy::hwy LAPACK::LAPACK m fdweights::core)
