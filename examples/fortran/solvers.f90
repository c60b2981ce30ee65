! Two equations stepped in time from Fortran, each against its exact solution.
program solvers
  use, intrinsic :: iso_fortran_env, only: real64
  use fdweights
  implicit none

  call heat()
  call waves()

contains

  !> u_t = ((1 - x^2) u_x)_x on [-1, 1]. No heat leaves, and Legendre's P3 decays as exp(-12 t).
  subroutine heat()
    integer, parameter :: n = 41, steps = 400
    real(real64), parameter :: dt = 2.5e-4_real64
    real(real64) :: x(n), h(n), u(n), slope(n), mode(n), error(n), lost
    type(fdw_stencil) :: flux
    integer :: step

    call fdw_grid_nodes(x, FDW_GRID_EQUISPACED)
    call flux%create_diffusion(x, 1 - x**2, accuracy=6)
    call flux%norm(h)

    mode = (5*x**3 - 3*x)/2
    u = 1 + mode
    do step = 1, steps ! the midpoint method
      call flux%apply(slope, u)
      call flux%apply(slope, u + dt/2*slope)
      u = u + dt*slope
    end do
    call flux%destroy()

    error = abs(u - 1 - mode*exp(-12*steps*dt))
    lost = abs(2 - dot_product(h, u))
    print '(2(a, es8.1))', "error of the heat equation:", maxval(error), ", heat lost:", lost
    if (.not. (all(error < 1e-4_real64) .and. lost < 1e-12_real64)) error stop 1
  end subroutine

  !> u_tt = u_xx + u_yy on a periodic square, by leapfrog: a stencil along x, compact along y.
  subroutine waves()
    integer, parameter :: n = 24, steps = 200
    real(real64), parameter :: dt = 0.005_real64, dx = 2*acos(-1.0_real64)/n
    real(real64) :: x(n), mode(n, n), previous(n, n), current(n, n), error(n, n)
    type(fdw_stencil) :: dxx
    type(fdw_compact) :: dyy
    type(fdw_operator) :: wave
    integer :: step

    call dxx%create_uniform(n, dx, order=2, accuracy=8, period=n*dx)
    call dyy%create_uniform(n, dx, order=2, accuracy=8, period=n*dx)
    call wave%create()
    call wave%add_identity(2.0_real64)
    call wave%add(dxx, dim=1, factor=dt**2)
    call wave%add(dyy, dim=2, factor=dt**2)
    call dxx%destroy()
    call dyy%destroy()

    call fdw_grid_nodes(x, FDW_GRID_FOURIER)
    mode = spread(sin(x), 2, n)*spread(sin(2*x), 1, n)
    previous = mode*cos(sqrt(5.0_real64)*dt)
    current = mode
    do step = 1, steps, 2
      call wave%apply(previous, current, keep=-1.0_real64)
      call wave%apply(current, previous, keep=-1.0_real64)
    end do
    call wave%destroy()

    error = abs(current - mode*cos(sqrt(5.0_real64)*steps*dt))
    print '(a, es8.1)', "error of the wave equation:", maxval(error)
    if (.not. all(error < 2e-5_real64)) error stop 1
  end subroutine

end program
