! Closures, compact operators and operators on whole grids from Fortran, against closed forms.
module operator_tests
  use checks
  use fdweights
  implicit none

  real(real64), parameter :: eight(8) = [0, 1, 2, 3, 4, 5, 6, 7]

contains

  subroutine test_operators()
    call closures()
    call compact()
    call grid_terms()
    call grid_data()
    call operator_refusals()
  end subroutine

  subroutine closures()
    real(real64) :: h(8), g(8)
    type(fdw_stencil) :: d

    call d%create(eight, 1, accuracy=4, closure=FDW_CLOSURE_SBP)
    call d%norm(h)
    call check("Strand's norm", all(near(h(:4), [17, 59, 43, 49]*one/48)))
    call check("both accuracies", d%accuracy() == 2 .and. d%inner_accuracy() == 4)
    call d%create_uniform(8, one/2, 1, closure=FDW_CLOSURE_SBP)
    call d%norm(h)
    call check("the trapezoidal rule", all(4*h == [1, 2, 2, 2, 2, 2, 2, 1]))
    call d%create_uniform(8, one/2, 1, width=2, bias=-1, period=4*one)
    call d%apply(g, eight)
    call check("uniform and upwind", g(1) == -14 .and. all(g(2:) == 2))
    call d%create_diffusion(2*eight, 1 + 2*eight)
    call d%apply(g, 4*eight**2)
    call check("diffusion", all(near(g(3:6), 2 + 8*eight(3:6))))
    call d%create_uniform_diffusion(2*one, 1 + 2*eight, accuracy=2)
    call d%apply(g, 4*eight**2)
    call check("uniform diffusion", all(near(g(3:6), 2 + 8*eight(3:6))))
    call d%destroy()
  end subroutine

  subroutine compact()
    real(real64) :: x(40), h(40), g(40), f(2, 8), slopes(2, 8)
    integer, allocatable :: starts(:), columns(:)
    real(real64), allocatable :: values(:)
    type(fdw_compact) :: d

    call d%create(eight, 1, accuracy=4)
    call check("it describes itself", &
      all([d%rows(), d%columns(), d%order(), d%accuracy(), d%inner_accuracy()] == [8, 8, 1, 4, 4]))
    f(1, :) = eight**4/100
    f(2, :) = eight
    call d%apply(slopes, f, dim=2)
    call check("quartics", all(near(slopes(1, :), eight**3/25) .and. near(slopes(2, :), one)))

    call d%create_uniform(8, one, 1, width=3, period=8*one)
    call d%csr(starts, columns, values, FDW_SIDE_LEFT)
    call check("A", starts(9) == 25 .and. all(columns(:3) == [1, 2, 8]) .and. &
      all(near(values(:3), [4, 1, 1]*one/4)))
    call d%csr(starts, columns, values, FDW_SIDE_RIGHT)
    call check("B", size(values) == 16 .and. all(columns(:2) == [2, 8]) .and. &
      all(near(values(:2), [3, -3]*one/4)))

    call fdw_grid_nodes(x, FDW_GRID_EQUISPACED)
    call d%create(x, 1, accuracy=4, closure=FDW_CLOSURE_SBP)
    call d%norm(h)
    call d%apply(g, exp(x))
    call check("by parts", near(2*dot_product(h, exp(x)*g), exp(2*one) - exp(-2*one)))
    call d%destroy()
  end subroutine

  subroutine grid_terms()
    real(real64) :: x(8, 3), y(8, 3), g(8, 3), matrix(3, 3)
    type(fdw_stencil) :: d
    type(fdw_operator) :: dx, dy, op

    x = spread(eight, 2, 3)
    y = spread(three, 1, 8)
    call d%create(eight, 1)
    call fdw_diffmat(matrix, three, 1)
    call dx%create()
    call dx%add(d, 1)
    call d%destroy()
    call dy%create()
    call dy%add(matrix, 2)

    call op%create()
    call op%add_product(dx, dy, factor=one/2)
    call op%multiply(1 + x)
    call op%add(dy, factor=3*one)
    call op%add_identity()
    call dx%destroy()
    call dy%destroy()
    call op%apply(g, (x*y)**2)
    call check("1 + 3 Dy + (1 + x) Dx Dy/2", all(near(g, (x*y)**2 + 6*x**2*y + 2*(1 + x)*x*y)))
    call op%destroy()
  end subroutine

  subroutine grid_data()
    complex(real64), parameter :: i = (0, 1)
    real(real64) :: g(14)
    real(real32) :: single(7)
    complex(real64) :: z(7)
    integer, allocatable :: starts(:), columns(:)
    real(real64), allocatable :: values(:)
    integer :: after(2)
    type(fdw_stencil) :: d
    type(fdw_operator) :: op

    call d%create(eight, 1, width=2, at=eight(:7) + 0.5)
    call op%create()
    call op%add(d, 1)
    call d%destroy()
    call op%result_shape(after, [8, 5])
    call check("a staggered shape", all(after == [7, 5]))
    g = 1
    call op%apply(g(::2), eight**2, scale=2*one, keep=-one)
    call check("a section is kept", all(g(::2) == 4*eight(:7) + 1) .and. all(g(2::2) == 1))
    z = 1
    call op%apply(z, eight*(1 + 2*i), scale=i, keep=3*i)
    call check("complex data", all(z == -2 + 4*i))
    call op%csr(starts, columns, values, [8, 2])
    call check("its matrix", size(starts) == 15 .and. starts(15) == 29 .and. &
      all(columns(27:) == [15, 16]) .and. all(values(27:) == [-1, 1]))
    call op%multiply(real(eight(:7), real32))
    call op%apply(single, real(eight, real32), scale=2.0_real32)
    call check("single precision", all(single == 2*eight(:7)))
    call op%destroy()
  end subroutine

  subroutine operator_refusals()
    real(real64) :: g(8), deep(1, 1, 1, 8), deeper(1, 1, 1, 8), column(2, 1)
    type(fdw_stencil) :: d
    type(fdw_compact) :: c
    type(fdw_operator) :: op

    call d%create_uniform(-8, one, 1, stat=stat, errmsg=message)
    call check_refused(FDW_LIMIT_EXCEEDED, "negative size")
    call d%create_diffusion(eight, three, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "coefficient is (3); make it (8)")
    call c%apply(g, eight, stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "call create")
    call op%apply(g, eight, stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "call create")
    call op%create()
    call op%add(c, 1, stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "call create")

    call d%create(eight, 1, closure=FDW_CLOSURE_SBP)
    call d%norm(g(:7), stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "8 nodes")
    call op%add(d, 0, stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "make dim 1, 2 or 3")
    call op%add(d, 1)
    call op%apply(g(:7), eight, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "result is (7); make it (8)")
    call op%apply(g(:3), three, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "8")
    deep = 0
    call op%apply(deeper, deep, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "rank 1, 2 or 3")

    column = 1
    call op%create()
    call op%add(column, 2)
    call op%apply(g, eight, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "a result of shape (8, 2, 1)")
    call op%destroy()
    call d%destroy()
  end subroutine

end module
