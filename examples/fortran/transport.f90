! From Fortran: a standing wave on a staggered grid, and a square wave that WENO carries.
program transport
  use, intrinsic :: iso_fortran_env, only: real64
  use fdweights
  implicit none

  integer, parameter :: n = 41
  real(real64), parameter :: one = 1, pi = acos(-one), dx = one/(n - 1)
  real(real64) :: error, overshoot

  error = standing_wave()
  overshoot = square_wave()
  print '(2(a, es8.1))', "the standing wave errs by", error, ", and the square wave by", overshoot
  if (.not. (error < 1e-3_real64 .and. overshoot < 1e-2_real64)) error stop 1

contains

  !> p_t = -v_x and v_t = -p_x, with p = 0 at both walls, for one period. Returns the error.
  real(real64) function standing_wave()
    integer, parameter :: steps = 400
    real(real64), parameter :: dt = one/steps
    real(real64) :: start(n), p(n), v(n - 1), px(n - 1), vx(n)
    type(fdw_stencil) :: up, down
    integer :: i, step

    start = sin(2*pi*dx*[(i, i=0, n - 1)])
    p = start
    v = 0
    call fdw_staggered(up, down, n, dx, accuracy=6, closure=FDW_CLOSURE_SBP)
    do step = 1, steps
      call up%apply(px, p)
      v = v - merge(dt/2, dt, step == 1)*px
      call down%apply(vx, v)
      p(2:n - 1) = p(2:n - 1) - dt*vx(2:n - 1)
    end do
    call up%destroy()
    call down%destroy()
    standing_wave = maxval(abs(p - start))
  end function

  !> u_t + u_x = 0, once round a period. Returns how far the extremes are from 0 and 1.
  real(real64) function square_wave()
    integer, parameter :: cells = n - 1
    real(real64), parameter :: kept(3) = [0*one, 3*one/4, one/3]
    real(real64) :: u(cells), start(cells), flux(cells)
    type(fdw_weno) :: weno
    integer :: step, s

    u = 0
    u(:cells/2) = 1
    call weno%create_uniform(cells + 1, dx, accuracy=5, period=one)
    ! Shu and Osher's Runge-Kutta method, at a quarter of a cell a step.
    do step = 1, 4*cells
      start = u
      do s = 1, 3
        call weno%apply(flux, u)
        u = kept(s)*start + (1 - kept(s))*(u - (flux - cshift(flux, -1))/4)
      end do
    end do
    call weno%destroy()
    square_wave = max(abs(minval(u)), abs(maxval(u) - 1))
  end function

end program
