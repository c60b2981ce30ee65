! Uses the module of fdweights, which it reaches only through another installed library.
program caller
  use, intrinsic :: iso_fortran_env, only: real64
  use fdweights
  implicit none
  real(real64), external :: curvature
  real(real64) :: x(3)

  call fdw_grid_nodes(x, FDW_GRID_EQUISPACED)
  if (abs(curvature(x, x**2) - 2) > 1e-14_real64) error stop "the curvature of x^2 is not 2"
end program
