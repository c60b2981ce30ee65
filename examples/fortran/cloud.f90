! Poisson's equation on scattered nodes in a disc, from Fortran, against its exact solution.
program on_a_cloud
  use, intrinsic :: iso_fortran_env, only: real64
  use fdweights
  implicit none

  integer, parameter :: rim = 80, inside = 480, n = rim + inside
  real(real64), parameter :: pi = acos(-1.0_real64)
  real(real64) :: radius(n), angle(n), points(n, 2), exact(n), u(n)
  type(fdw_cloud) :: cloud
  type(fdw_sparse) :: laplacian, b
  type(fdw_boundary) :: wall
  type(fdw_factors) :: factors
  integer :: k

  ! The rim comes first, and then a sunflower's spiral.
  radius = [(1.0_real64, k=1, rim), (0.96_real64*sqrt((k - 0.5_real64)/inside), k=1, inside)]
  angle = [(2*pi*k/rim, k=1, rim), (pi*(3 - sqrt(5.0_real64))*k, k=1, inside)]
  points(:, 1) = radius*cos(angle)
  points(:, 2) = radius*sin(angle)
  exact = sin(points(:, 1) + 2*points(:, 2))

  call cloud%create(points, degree=4)
  call cloud%matrix(laplacian, "xx + yy")
  call cloud%matrix(b, "1", last=rim)
  call wall%create_rows([(k, k=1, rim)], b, exact(:rim))
  call wall%factor(factors, laplacian)
  call wall%solve(u, factors, -5*exact)

  call factors%destroy()
  call wall%destroy()
  call b%destroy()
  call laplacian%destroy()
  call cloud%destroy()
  print '(a, es8.1)', "the largest error is", maxval(abs(u - exact))
  if (.not. all(abs(u - exact) < 1e-4_real64)) error stop 1
end program
