real(real64) function curvature(x, f)
  use, intrinsic :: iso_fortran_env, only: real64
  use fdweights
  implicit none
  real(real64), intent(in) :: x(3), f(3)
  real(real64) :: weights(3)

  call fdw_weights(weights, x, order=2)
  curvature = dot_product(weights, f)
end function
