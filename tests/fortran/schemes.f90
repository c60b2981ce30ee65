! Schemes and integrals from Fortran, against closed forms.
module scheme_tests
  use checks
  use fdweights
  implicit none

contains

  subroutine test_schemes()
    call formulas()
    call unbounded()
    call integrals()
    call scheme_refusals()
  end subroutine

  subroutine formulas()
    real(real64) :: h(0:1, 3), w(5), alpha(2)

    call fdw_hermite_weights(h, three, 2)
    call check("Hermite data", all(h(0, :) == [2, -4, 2] .and. h(1, :) == [0.5, 0.0, -0.5]))
    ! f''(2) = 2 (f(3) - f(2) - f'(2)) for a parabola
    call fdw_hermite_weights(h(:, 1:3:2), three(2:) + 2, 2, at=2*one, multiplicities=[2, 1])
    call check("multiplicities", all(h(:, 1) == [-2, -2] .and. h(:, 3) == [2, 0]))
    call fdw_compact_weights(w(:3), alpha, three + 1, three(1:3:2) + 1, 1, at=one)
    call check("Pade", all(near(w(:3), 3*three/4)) .and. all(near(alpha, one/4)))
    call fdw_least_squares_weights(w, [0, 1, 2, 3, 4]*one, order=0, degree=2, at=2*one)
    call check("Savitzky and Golay", all(near(w, [-3, 12, 17, 12, -3]*one/35)))
  end subroutine

  subroutine unbounded()
    real(real64) :: x(6), d(6, 6), y(3)

    call fdw_grid_nodes(x(:3), FDW_GRID_SINC)
    call fdw_sinc_diffmat(d(:3, :3), x(:3), 1)
    call check("sinc", all(near(d(1, :3), [0.0, 1.0, -0.5]*one)))
    call fdw_sinc_diffmat(d(:1, :3), x(:3), 0, at=[one/2])
    call check("sinc between nodes", all(near(d(1, :3), [-2*one/3, 2*one, 2*one]/pi)))
    call fdw_grid_nodes(x, FDW_GRID_HERMITE)
    call fdw_weighted_diffmat(d, x, 1, FDW_WEIGHT_HERMITE)
    call check("a Gaussian", all(near(matmul(d, exp(-x**2/2)), -x*exp(-x**2/2))))
    call fdw_grid_nodes(x, FDW_GRID_LAGUERRE)
    y = [0.5, 99.0, 1.5]
    call fdw_weighted_diffmat(d(:2, :), x/2, 1, FDW_WEIGHT_LAGUERRE, at=y(::2), scale=2*one)
    call check("an exponential", all(near(matmul(d(:2, :), exp(-x/2)), -exp(-y(::2)))))
  end subroutine

  subroutine integrals()
    real(real64) :: w(3), x(8), a(8, 8)

    call fdw_quadrature(w, three)
    call check("Simpson", all(near(w, [1, 4, 1]*one/3)))
    call fdw_quadrature(w, three(3:1:-1) - 1, interval=[0*one, one])
    call check("Adams and Bashforth", all(near(w, [23, -16, 5]*one/12)))
    call fdw_grid_nodes(x(:2), FDW_GRID_LEGENDRE_RADAU, [0*one, one])
    call fdw_grid_weights(w(:2), FDW_GRID_LEGENDRE_RADAU, [0*one, one])
    call check("Radau", all(near(x(:2), [0, 2]*one/3)) .and. all(w(:2) == [0.25, 0.75]))
    call fdw_grid_weights(w, FDW_GRID_CHEBYSHEV_GAUSS, integrand=FDW_INTEGRAND_WEIGHTED)
    call check("Gauss and Chebyshev", all(near(w, pi/3)))

    call fdw_antiderivative(a(:3, :3), three)
    call check("from the first node", all(near(matmul(a(:3, :3), 3*three**2), three**3 + 1)))
    call fdw_antiderivative(a(:1, :3), three, at=[2*one], from=0*one)
    call check("between limits", near(dot_product(a(1, :3), 3*three**2), 8*one))
    call fdw_grid_nodes(x, FDW_GRID_FOURIER)
    call fdw_antiderivative(a, x, interpolant=FDW_INTERPOLANT_TRIGONOMETRIC)
    call check("of a cosine", all(near(matmul(a, cos(x)), sin(x))))
    call fdw_grid_nodes(x, FDW_GRID_LAGUERRE)
    call fdw_antiderivative(a, x/2, interpolant=FDW_INTERPOLANT_LAGUERRE, scale=2*one)
    call check("of an exponential", all(near(matmul(a, exp(-x/2)), 1 - exp(-x/2))))
  end subroutine

  subroutine scheme_refusals()
    real(real64) :: w(3), v(2), d(2, 3)

    call fdw_hermite_weights(d, three, 1, multiplicities=[1, 3, 1], stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "make it (3, 3)")
    call fdw_hermite_weights(d, three, 1, multiplicities=[2, 2], stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "multiplicities is (2)")
    call fdw_hermite_weights(d, three, 1, multiplicities=[0, 0, 0], stat=stat, errmsg=message)
    call check_refused(FDW_INVALID_ARGUMENT, "must be 1")
    call fdw_compact_weights(w, v, three, [one], 1, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "implicit_weights is (2); make it (1)")
    call fdw_least_squares_weights(v, three, 1, 1, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "make it (3)")
    call fdw_quadrature(v, three, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "make it (3)")
    call fdw_antiderivative(d, three, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "make it (3, 3)")
    call fdw_sinc_diffmat(d, three, 1, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "make it (3, 3)")
    call fdw_weighted_diffmat(d, three, 1, FDW_WEIGHT_HERMITE, stat=stat, errmsg=message)
    call check_refused(FDW_SHAPE_MISMATCH, "make it (3, 3)")
  end subroutine

end module
