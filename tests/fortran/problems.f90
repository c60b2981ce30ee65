! Boundaries, clouds, waves and cells from Fortran, against closed forms.
module problem_tests
  use checks
  use fdweights
  implicit none

  real(real64), parameter :: six(6) = [0, 1, 2, 3, 4, 5]

contains

  subroutine test_problems()
    call any_kind()
    call designs()
    call cells()
    call conditions()
    call faces()
    call clouds()
  end subroutine

  !> The derivative of a wave on four nodes, by an operator of any kind.
  subroutine check_wave(d, factor)
    class(fdw_axis_operator), intent(inout) :: d
    real(real64), intent(in) :: factor
    real(real64), parameter :: sine(4) = [0, 1, 0, -1], cosine(4) = [1, 0, -1, 0]
    real(real64) :: g(4)
    complex(real64) :: z(4)
    type(fdw_operator) :: formula

    call d%apply(z, cmplx(sine, cosine, real64))
    call check("complex data", all(near(z%re, factor*cosine) .and. near(z%im, -factor*sine)))
    call formula%create()
    call formula%add(d, dim=1)
    call d%destroy()
    call formula%apply(g, sine)
    call check("a term of any kind", all(near(g, factor*cosine)))
    call formula%destroy()
  end subroutine

  subroutine any_kind()
    type(fdw_stencil) :: stencil
    type(fdw_compact) :: compact
    type(fdw_fourier) :: fourier

    call stencil%create_uniform(4, one, 1, period=4*one)
    call compact%create_uniform(4, one, 1, period=4*one)
    call fourier%create(4, 1, period=4*one)
    call check_wave(stencil, one)
    call check_wave(compact, 3*one/2)
    call check_wave(fourier, pi/2)
  end subroutine

  subroutine designs()
    real(real64), parameter :: k = 2*pi*6/32
    real(real64) :: g(6), x(32), long(32), middle(31)
    type(fdw_stencil) :: d, up, down
    integer :: j

    call d%create(six, 0, width=5, degree=2)
    call d%apply(g, [0, 0, 35, 0, 0, 0]*one)
    call check("Savitzky and Golay's weight", near(g(3), 17*one))
    call d%create_diffusion(six, [1, 1, 4, 4, 4]*one)
    call d%apply(g, [0, 4, 8, 9, 10, 11]*one)
    call check("layers", all(near(g, 0*one)))
    call d%create_uniform_diffusion(one, [1, 1, 4, 4, 4]*one, points=6)
    call d%update_coefficient([2, 2, 2, 2, 2]*one)
    call d%apply(g, six**2)
    call check("a new coefficient", all(near(g(2:5), 4*one)))
    call d%create_uniform_filter(6, one, accuracy=2, strength=one/4, period=6*one)
    call d%apply(g, [5, -3, 5, -3, 5, -3]*one)
    call check("the filter", all(near(g, [4, -2, 4, -2, 4, -2]*one)))
    call d%create_filter(six, accuracy=2, strength=one/2, period=6*one)
    call d%apply(g, [5, -3, 5, -3, 5, -3]*one)
    call check("the filter on nodes", all(near(g, [3, -1, 3, -1, 3, -1]*one)))

    x = [(j, j=0, 31)]
    call d%create_uniform(32, one, 1, width=9, accuracy=2, period=32*one, tolerance=one/1000)
    call d%apply(long, sin(k*x))
    call check("a designed stencil", abs(long(1)/k - 1) < 1.001e-3_real64)
    call d%create_filter(six, one, accuracy=2, norm=six + 1)
    call d%apply(g, [0, 1, 0, 0, 0, 0]*one)
    call check("the filter's own norm", g(2) < 1 .and. near(dot_product(six + 1, g), 2*one))
    call fdw_midpoints(middle, x, accuracy=4)
    call check("midpoints", all(near(middle, x(2:) - one/2)))
    call fdw_staggered(up, down, x, accuracy=4, closure=FDW_CLOSURE_SBP)
    call up%apply(middle, x**2/64)
    call down%apply(long, middle)
    call check("the staggered pair", all(near(middle, (x(2:) - one/2)/32)) .and. &
      all(near(long, one/32)))
    call d%destroy()
    call up%destroy()
    call down%destroy()
  end subroutine

  subroutine cells()
    real(real64) :: averages(2, 5), found(2, 5), edges(6)
    real(real32) :: single(6)
    type(fdw_weno) :: weno
    type(fdw_stencil) :: d

    averages(1, :) = (six(2:) - one/2)**2 + one/12
    averages(2, :) = 7
    call d%create_cells(six, 0, accuracy=4)
    call d%apply(edges, averages(1, :))
    call check("from cells to edges", all(near(edges, six**2)))
    call d%destroy()
    call weno%create(six)
    call weno%apply(found, averages, dim=2)
    call check("last edges", all(near(found(1, :), six(2:)**2) .and. near(found(2, :), 7*one)))
    call weno%apply(found, averages, dim=2, edge=FDW_END_FIRST)
    call check("first edges", all(near(found(1, :), six(:5)**2)))
    call weno%apply(found, averages, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "make it (5, 5)")
    call weno%create_uniform(7, one, accuracy=3, blend=FDW_BLEND_JIANG_SHU, epsilon=1e8_real64)
    call weno%apply(single, real([0, 0, 0, 3, 3, 3], real32))
    call check("a large epsilon is linear", weno%cells() == 6 .and. abs(single(3) - 1) < 1e-5)
    call weno%destroy()
  end subroutine

  subroutine conditions()
    real(real64) :: u(6)
    real(real32) :: single(6)
    type(fdw_stencil) :: d
    type(fdw_operator) :: second
    type(fdw_boundary) :: walls
    type(fdw_factors) :: factors
    type(fdw_solve_report) :: found

    call d%create(six, 2)
    call second%create()
    call second%add(d, dim=1)
    call walls%create([fdw_dirichlet(1, FDW_END_FIRST, one/4, offset=-one/2), &
      fdw_robin(1, FDW_END_LAST, 2*one, 3*one, 80*one)], fdw_axis(six, d))
    call walls%factor(factors, second, solver=FDW_SOLVER_DIRECT)
    call walls%solve(u, factors, 2 + 0*six, found=found)
    call check("a solve", all(near(u, six**2)) .and. found%solver == FDW_SOLVER_DIRECT)

    call walls%create([fdw_neumann(1, FDW_END_FIRST, one), fdw_neumann(1, FDW_END_LAST, one)], &
      fdw_axis(six))
    call walls%factor(factors, second)
    call walls%solve(u, factors, 0*six, mean=5*one/2)
    call check("a free constant", all(near(u, six)))

    call walls%create([fdw_dirichlet(1, FDW_END_LAST, 25*one), &
      fdw_equation(1, FDW_END_LAST, [0, 0, 1]*one)], fdw_axis(six))
    call walls%set_values(1, FDW_END_LAST, 2*one, equation=2)
    single = [0, 1, 4, 9, 0, 0]
    call walls%impose(single)
    call check("two equations at an end", all(abs(single - six**2) < 1e-4))

    call walls%set_values(1, FDW_END_LAST, one, equation=0, stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "no equation (0)")
    call factors%destroy()
    call walls%solve(u, factors, six, stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "call factor")

    call d%destroy()
    call walls%create([fdw_neumann(1, FDW_END_LAST)], fdw_axis(d), stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "there is no operator")
    call walls%create([fdw_neumann(0, FDW_END_LAST)], fdw_axis(six), stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "no dimension (0)")
    call second%destroy()
  end subroutine

  subroutine faces()
    real(real64) :: u(4, 3, 2), face(4, 2), transposed(3, 4, 2)
    type(fdw_boundary) :: walls
    integer :: j

    face = reshape([(j, j=1, 8)], shape(face))
    call walls%create([fdw_dirichlet(2, FDW_END_LAST)], fdw_axis(4), fdw_axis(3), fdw_axis(2))
    call walls%set_values(2, FDW_END_LAST, face)
    u = 0
    call walls%impose(u)
    call check("values on a face", all(u(:, 3, :) == face) .and. all(u(:, :2, :) == 0))
    call walls%set_values(2, FDW_END_LAST, transpose(face), stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "make it (4, 2)")
    transposed = 0
    call walls%impose(transposed, stat, message)
    call check_refused(FDW_SHAPE_MISMATCH, "3 x 4")
    call walls%destroy()
  end subroutine

  subroutine clouds()
    real(real64) :: two(2), u(6)
    integer, allocatable :: starts(:), columns(:)
    real(real64), allocatable :: values(:)
    type(fdw_cloud) :: cloud
    type(fdw_sparse) :: a, several(2)
    type(fdw_boundary) :: walls

    call cloud%create(reshape(six, [6, 1]), degree=2, width=3, fit=FDW_FIT_LEAST_SQUARES)
    call cloud%matrix(a, "xx", first=3, last=3)
    call a%csr(starts, columns, values)
    call check("one row", all(starts == [1, 4]) .and. all(columns == [2, 3, 4]) .and. &
      all(near(values, [1, -2, 1]*one)))
    call cloud%matrices(several, ["1  ", "2*x"], at=reshape([one/2, 9*one/2], [2, 1]))
    call several(1)%apply(two, six**2)
    call check("interpolation", all(near(two, [1, 81]*one/4)))
    call several(2)%apply(two, six**2)
    call check("slopes", all(near(two, [2, 18]*one)))
    call cloud%matrix(a, "x", at=reshape(two, [1, 2]), stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "at is (1, 2)")

    call a%create([1, 3], [1, 6], [-one, one], 6)
    call walls%create_rows([6], a, [one])
    call walls%set_row_values([3*one])
    u = 1
    call walls%impose(u)
    call check("any rows", all(u == [1, 1, 1, 1, 1, 4]))
    call walls%create_rows([0], a, [one], stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "count from 1")
    call a%create([1, 4], [1, 6], [-one, one], 6, stat, message)
    call check_refused(FDW_SHAPE_MISMATCH, "columns is (2); make it (3)")
    call several(1)%destroy()
    call several(2)%destroy()
    call cloud%destroy()
  end subroutine

end module
