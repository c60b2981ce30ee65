# Optional: the library itself needs neither PETSc nor MPI.
pkg_check_modules(PETSC QUIET IMPORTED_TARGET PETSc mpi)
find_program(MPIRUN mpirun)
if(NOT PETSC_FOUND OR NOT MPIRUN)
  message(STATUS "Leaving out the PETSc examples, which need libpetsc-real-dev and openmpi-bin")
  return()
endif()

add_executable(example_petsc distributed.cpp)
add_executable(example_petsc_matrix_free matrix_free.cpp)
set(programs example_petsc example_petsc_matrix_free)
foreach(program ${programs})
  target_compile_definitions(${program} PRIVATE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
  target_link_libraries(${program} PRIVATE fdweights_shared PkgConfig::PETSC)
  add_test(NAME ${program} COMMAND ${MPIRUN} -n 2 $<TARGET_FILE:${program}>)
endforeach()

# Open MPI keeps to shared memory and the loopback interface, and runs in a container: as root, and
# on fewer cores than ranks. MPI keeps memory until exit, which is no leak of ours.
set_property(TEST ${programs} PROPERTY ENVIRONMENT
  OMPI_MCA_pml=ob1
  OMPI_MCA_btl=self,vader
  OMPI_MCA_btl_vader_single_copy_mechanism=none
  OMPI_MCA_oob_tcp_if_include=lo
  OMPI_MCA_plm=isolated
  OMPI_MCA_rmaps_base_oversubscribe=1
  OMPI_MCA_hwloc_base_binding_policy=none
  OMPI_ALLOW_RUN_AS_ROOT=1
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  HWLOC_COMPONENTS=-gl
  OMP_NUM_THREADS=1
  ASAN_OPTIONS=detect_leaks=0)
set_property(TEST ${programs} PROPERTY TIMEOUT 120)
