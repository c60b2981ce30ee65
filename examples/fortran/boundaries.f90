! Boundary conditions from Fortran: a solve, and time steps, each against its exact solution.
program boundaries
  use, intrinsic :: iso_fortran_env, only: real64
  use fdweights
  implicit none

  integer, parameter :: n = 33, steps = 500
  real(real64), parameter :: pi = acos(-1.0_real64), dx = 1.0_real64/(n - 1), dt = dx**2/10
  real(real64), parameter :: eigenvalue = -5*pi**2/4
  real(real64) :: x(n), mode(n, n), f(n, n), u(n, n), rate(n, n), solve_error, step_error
  type(fdw_stencil) :: d1, d2
  type(fdw_operator) :: laplacian
  type(fdw_boundary) :: walls
  type(fdw_factors) :: factors
  integer :: step

  ! It vanishes on three sides of the unit square, and has no slope at x = 1.
  call fdw_grid_nodes(x, FDW_GRID_EQUISPACED, [0.0_real64, 1.0_real64])
  mode = spread(sin(pi/2*x), 2, n)*spread(sin(pi*x), 1, n)
  f = eigenvalue*mode

  call d1%create_uniform(n, dx, order=1, accuracy=4)
  call d2%create_uniform(n, dx, order=2, accuracy=4)
  call laplacian%create()
  call laplacian%add(d2, dim=1)
  call laplacian%add(d2, dim=2)

  call walls%create([fdw_dirichlet(1, FDW_END_FIRST), fdw_neumann(1, FDW_END_LAST), &
    fdw_dirichlet(2, FDW_END_FIRST), fdw_dirichlet(2, FDW_END_LAST)], fdw_axis(d1), fdw_axis(n))
  call walls%factor(factors, laplacian)
  call walls%solve(u, factors, f)
  solve_error = maxval(abs(u - mode))

  ! The heat equation from that solution, by Euler's method.
  do step = 1, steps
    call laplacian%apply(rate, u)
    u = u + dt*rate
    call walls%impose(u)
  end do
  step_error = maxval(abs(u - exp(eigenvalue*steps*dt)*mode))

  call factors%destroy()
  call walls%destroy()
  call laplacian%destroy()
  call d1%destroy()
  call d2%destroy()
  print '(2(a, es8.1))', "Poisson's equation errs by", solve_error, ", and heat by", step_error
  if (.not. (solve_error < 1e-5_real64 .and. step_error < 3e-4_real64)) error stop 1
end program
