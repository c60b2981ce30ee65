! The Fortran module. With an argument, makes a call that must stop the program.
program test_module
  use checks
  use fdweights
  use operator_tests, only: test_operators
  use problem_tests, only: test_problems
  use scheme_tests, only: test_schemes
  implicit none

  if (command_argument_count() > 0) call refusal_without_stat()
  call dense()
  call array_sections()
  call refusals()
  call stencils()
  call stencil_refusals()
  call test_schemes()
  call test_operators()
  call test_problems()
  if (failures > 0) error stop 1

contains

  subroutine dense()
    real(real64) :: x(5), w(3), orders(0:2, 3), d(2, 3)

    call fdw_grid_nodes(x, FDW_GRID_EQUISPACED, [0.0_real64, 8.0_real64])
    call check("a grid on an interval", all(x == [0, 2, 4, 6, 8]))
    stat = -1
    call fdw_weights(w, three, 2, stat=stat)
    call check("weights at 0", stat == FDW_OK .and. all(w == [1, -2, 1]))
    call fdw_weights(w, three, 1, at=1.0_real64, rounding=FDW_ROUNDING_CORRECT)
    call check("weights at a point", all(w == [0.5, -2.0, 1.5]))
    call fdw_weights_up_to(orders, three, 2, method=FDW_METHOD_FORNBERG)
    call check("all orders", all(orders(1, :) == [-0.5, 0.0, 0.5] .and. orders(2, :) == [1, -2, 1]))
    call fdw_diffmat(d, three, 1, at=[-1.0_real64, 0.5_real64])
    call check("other points", all(d(1, :) == [-1.5, 2.0, -0.5] .and. d(2, :) == [0, -1, 1]))
    call fdw_fourier_diffmat(d(:, :2), 2, period=acos(-1.0_real64))
    call check("a Fourier matrix", all(abs(d(1, :2) - [-2, 2]) < 1e-14))
  end subroutine

  subroutine array_sections()
    real(real64) :: x(5), a(4, 5)

    x = [1, 7, 0, 7, -1]
    a = 99
    call fdw_diffmat(a(2:4, 1:5:2), x(5:1:-2), 1)
    call check("the section is filled", all(a(2, 1:5:2) == [-1.5, 2.0, -0.5]))
    call check("the rest is kept", all(a(1, :) == 99) .and. all(a(:, 2:4:2) == 99))
  end subroutine

  subroutine refusals()
    real(real64) :: w(3), d(3, 2)

    call fdw_weights(w, abs(three), 1, stat=stat, errmsg=message)
    call check_refused(FDW_DUPLICATE_NODES, "nodes must be distinct")
    call fdw_weights(w(:2), three, 1, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "is (2); make it (3)")
    call fdw_diffmat(d, three, 1, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "is (3, 2); make it (3, 3)")
    call fdw_weights_up_to(d, three, 1, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "make it (2, 3)")
    call fdw_weights_up_to(d, three, 3, stat=stat, errmsg=message)
    call check_refused(FDW_TOO_FEW_NODES, "at least 4")
    call fdw_weights(w, three, 1, method=9, stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "9")
  end subroutine

  subroutine stencils()
    real(real64), parameter :: x(5) = [0, 1, 2, 3, 4]
    real(real64) :: g(5), f(4, 5, 2), h(4, 5, 2)
    integer, allocatable :: starts(:), columns(:)
    real(real64), allocatable :: values(:)
    type(fdw_stencil) :: d
    integer :: i

    call d%create(x, 1, width=3)
    call check("it describes itself", &
      all([d%rows(), d%columns(), d%width(), d%order(), d%accuracy()] == [5, 5, 3, 1, 2]))
    call d%apply(g, x**2)
    call check("apply", all(g == 2*x))

    f = 99
    h = 99
    do i = 1, 2
      f(1, :, i) = i*x**2
      f(3, :, i) = x
    end do
    call d%apply(h(2::2, :, :), f(1::2, :, :), dim=2)
    call check("along a dimension of a section", &
      all(h(2, :, 2) == 4*x) .and. all(h(4, :, :) == 1) .and. all(h(1::2, :, :) == 99))

    call d%csr(starts, columns, values, first=4)
    call check("CSR counts from 1", all(starts == [1, 3, 6]) .and. all(columns == [3, 5, 3, 4, 5]))
    call check("CSR values", all(values == [-0.5, 0.5, 0.5, -2.0, 1.5]))

    call d%update(2*x)
    call d%apply(g, x**2)
    call check("update", all(g == x))

    call d%create(x, 1, width=2, at=x(:4) + 0.5)
    call d%update(2*x, at=2*x(:4) + 1)
    call d%apply(g(:4), x**2)
    call check("staggered", all(g(:4) == x(:4) + 0.5))

    call d%create(x, 1, accuracy=1, bias=-1, period=5.0_real64, rounding=FDW_ROUNDING_CORRECT)
    call d%apply(g, x)
    call check("periodic and upwind", all(g == [-4, 1, 1, 1, 1]))
    call d%destroy()
  end subroutine

  subroutine stencil_refusals()
    real(real64) :: g(3), h(3, 1)
    integer, allocatable :: starts(:), columns(:)
    real(real64), allocatable :: values(:)
    type(fdw_stencil) :: d

    call d%create(three, 1, width=5, stat=stat, errmsg=message)
    call check_refused(FDW_TOO_FEW_NODES, "5")
    call d%apply(g, three, stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "call create")
    call d%create(three, 1)
    call d%apply(g, three(:2), stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "values is (2); make it (3)")
    call d%apply(h, three, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "result is (3, 1); make it (3)")
    call d%apply(g, three, dim=2, stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "no dimension (2)")
    call d%csr(starts, columns, values, last=4, stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "within (1, 3)")
    call d%destroy()
    call d%destroy()
  end subroutine

  subroutine refusal_without_stat()
    real(real64) :: w(3)

    call fdw_weights(w, three, 5)
  end subroutine

end program
