! The Fortran interface (Fortran 2018), over fdweights.h.
!
! Sizes come from the arrays. As with `allocate`, a failure sets `stat` and `errmsg`, or stops the
! program with the message if `stat` is absent. Positions in messages count from 0.
!
! Callers compile this one file, so it holds everything: constants, types, the C functions, and then
! the procedures in the order of the header.
module fdweights
  use, intrinsic :: iso_c_binding
  implicit none
  private

  public :: fdw_grid_nodes, fdw_weights, fdw_weights_up_to, fdw_diffmat, fdw_fourier_diffmat
  public :: fdw_sinc_diffmat, fdw_weighted_diffmat
  public :: fdw_hermite_weights, fdw_compact_weights, fdw_least_squares_weights
  public :: fdw_quadrature, fdw_grid_weights, fdw_antiderivative

  integer, parameter, public :: &
    FDW_OK = 0, &
    FDW_INVALID_ARGUMENT = 1, &
    FDW_NOT_FINITE = 2, &
    FDW_DUPLICATE_NODES = 3, &
    FDW_TOO_FEW_NODES = 4, &
    FDW_OUT_OF_RANGE = 5, &
    FDW_LIMIT_EXCEEDED = 6, &
    FDW_SHAPE_MISMATCH = 7, &
    FDW_SINGULAR = 8, &
    FDW_OUT_OF_MEMORY = 100, &
    FDW_INTERNAL_ERROR = 101

  integer, parameter, public :: &
    FDW_GRID_CHEBYSHEV = 0, &
    FDW_GRID_CHEBYSHEV_GAUSS = 1, &
    FDW_GRID_LEGENDRE = 2, &
    FDW_GRID_LEGENDRE_LOBATTO = 3, &
    FDW_GRID_EQUISPACED = 4, &
    FDW_GRID_FOURIER = 5, &
    FDW_GRID_HERMITE = 6, &
    FDW_GRID_LAGUERRE = 7, &
    FDW_GRID_LEGENDRE_RADAU = 8, &
    FDW_GRID_SINC = 9

  integer, parameter, public :: &
    FDW_METHOD_PARTIAL_PRODUCTS = 0, &
    FDW_METHOD_WELFERT = 1, &
    FDW_METHOD_SERIES_INVERSION = 2, &
    FDW_METHOD_WELFERT_NEGATIVE_SUM = 3, &
    FDW_METHOD_FORNBERG = 4, &
    FDW_METHOD_HYBRID = 5, &
    FDW_METHOD_PARTIAL_PRODUCTS_UNCHECKED = 6

  integer, parameter, public :: FDW_ROUNDING_STANDARD = 0, FDW_ROUNDING_CORRECT = 1
  integer, parameter, public :: FDW_WEIGHT_HERMITE = 0, FDW_WEIGHT_LAGUERRE = 1
  integer, parameter, public :: FDW_INTEGRAND_PLAIN = 0, FDW_INTEGRAND_WEIGHTED = 1
  integer, parameter, public :: FDW_CLOSURE_ONE_SIDED = 0, FDW_CLOSURE_SBP = 1
  integer, parameter, public :: FDW_SIDE_LEFT = 0, FDW_SIDE_RIGHT = 1

  integer, parameter, public :: &
    FDW_INTERPOLANT_POLYNOMIAL = 0, &
    FDW_INTERPOLANT_TRIGONOMETRIC = 1, &
    FDW_INTERPOLANT_SINC = 2, &
    FDW_INTERPOLANT_HERMITE = 3, &
    FDW_INTERPOLANT_LAGUERRE = 4

  integer(c_int), parameter :: FDW_COLUMN_MAJOR = 0

  type, bind(c) :: c_options
    integer(c_int) :: method, rounding
  end type

  type, bind(c) :: c_antiderivative_options
    type(c_ptr) :: from
    integer(c_int) :: interpolant
    real(c_double) :: scale
  end type

  type, bind(c) :: c_stencil_options
    integer(c_int) :: width, accuracy, bias, rounding
    real(c_double) :: period
    type(c_ptr) :: at = c_null_ptr
    integer(c_size_t) :: points = 0
  end type

  type, bind(c) :: c_stencil_info
    integer(c_size_t) :: rows = 0, columns = 0, width = 0
    integer(c_int) :: order = 0, accuracy = 0
  end type

  type, bind(c) :: c_compact_options
    integer(c_int) :: width, accuracy, coupling, closure, closure_width, closure_coupling
    real(c_double) :: period
  end type

  type, bind(c) :: c_compact_info
    integer(c_size_t) :: size = 0, left_entries = 0, right_entries = 0
    integer(c_int) :: order = 0, accuracy = 0, inner_accuracy = 0
  end type

  !> A derivative as one short stencil a row. It is a handle: assignment makes a second name for the
  !> same operator, and one call of destroy frees it.
  type, public :: fdw_stencil
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create, destroy, update, apply, csr
    procedure :: rows => stencil_rows, columns => stencil_columns, width => stencil_width
    procedure :: order => stencil_order, accuracy => stencil_accuracy
    procedure :: create_uniform, create_diffusion, create_uniform_diffusion
    procedure :: inner_accuracy => stencil_inner_accuracy, norm => stencil_norm
  end type

  !> A derivative g that solves the banded system A g = B f. It is a handle, as fdw_stencil is.
  type, public :: fdw_compact
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create => compact_create, create_uniform => compact_create_uniform
    procedure :: destroy => compact_destroy, apply => compact_apply
    procedure :: norm => compact_norm, csr => compact_csr
    procedure :: rows => compact_size, columns => compact_size, order => compact_order
    procedure :: accuracy => compact_accuracy, inner_accuracy => compact_inner_accuracy
  end type

  !> A linear operator L on arrays of rank 1 to 3, applied without a matrix. It is a handle, as
  !> fdw_stencil is. It starts as zero and grows term by term, and it copies its parts.
  type, public :: fdw_operator
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create => operator_create, destroy => operator_destroy
    procedure :: add_identity, add_product, result_shape, csr => operator_csr
    procedure, private :: add_stencil, add_compact, add_matrix, add_operator
    procedure, private :: multiply_double, multiply_float
    procedure, private :: apply_double, apply_float, apply_complex
    generic :: add => add_stencil, add_compact, add_matrix, add_operator
    generic :: multiply => multiply_double, multiply_float
    generic :: apply => apply_double, apply_float, apply_complex
  end type

  interface
    type(c_ptr) function c_last_error() bind(c, name="fdw_last_error")
      import
    end function

    integer(c_size_t) function c_strlen(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function

    integer(c_int) function c_grid_nodes(result, count, grid, interval) &
        bind(c, name="fdw_grid_nodes")
      import
      real(c_double), intent(out) :: result(*)
      integer(c_size_t), value :: count
      integer(c_int), value :: grid
      real(c_double), intent(in), optional :: interval(2)
    end function

    integer(c_int) function c_weights(result, nodes, count, order, at, options) &
        bind(c, name="fdw_weights")
      import
      real(c_double), intent(out) :: result(*)
      real(c_double), intent(in) :: nodes(*)
      integer(c_size_t), value :: count
      integer(c_int), value :: order
      real(c_double), value :: at
      type(c_options), intent(in) :: options
    end function

    integer(c_int) function c_weights_up_to(result, layout, leading, nodes, count, order, at, &
        options) bind(c, name="fdw_weights_up_to")
      import
      real(c_double), intent(out) :: result(*)
      real(c_double), intent(in) :: nodes(*)
      integer(c_size_t), value :: leading, count
      integer(c_int), value :: layout, order
      real(c_double), value :: at
      type(c_options), intent(in) :: options
    end function

    integer(c_int) function c_diffmat(result, layout, leading, nodes, count, order, at, points, &
        options) bind(c, name="fdw_diffmat")
      import
      real(c_double), intent(out) :: result(*)
      real(c_double), intent(in) :: nodes(*), at(*)
      integer(c_size_t), value :: leading, count, points
      integer(c_int), value :: layout, order
      type(c_options), intent(in) :: options
    end function

    integer(c_int) function c_fourier_diffmat(result, layout, leading, count, order, period) &
        bind(c, name="fdw_fourier_diffmat")
      import
      real(c_double), intent(out) :: result(*)
      integer(c_size_t), value :: leading, count
      integer(c_int), value :: layout, order
      real(c_double), value :: period
    end function

    integer(c_int) function c_sinc_diffmat(result, layout, leading, nodes, count, order, at, &
        points) bind(c, name="fdw_sinc_diffmat")
      import
      real(c_double), intent(out) :: result(*)
      real(c_double), intent(in) :: nodes(*), at(*)
      integer(c_size_t), value :: leading, count, points
      integer(c_int), value :: layout, order
    end function

    integer(c_int) function c_weighted_diffmat(result, layout, leading, nodes, count, order, at, &
        points, weight, scale) bind(c, name="fdw_weighted_diffmat")
      import
      real(c_double), intent(out) :: result(*)
      real(c_double), intent(in) :: nodes(*), at(*)
      integer(c_size_t), value :: leading, count, points
      integer(c_int), value :: layout, order, weight
      real(c_double), value :: scale
    end function

    integer(c_int) function c_hermite_weights(result, layout, leading, nodes, multiplicities, &
        count, order, at) bind(c, name="fdw_hermite_weights")
      import
      real(c_double), intent(out) :: result(*)
      real(c_double), intent(in) :: nodes(*)
      integer(c_int), intent(in) :: multiplicities(*)
      integer(c_size_t), value :: leading, count
      integer(c_int), value :: layout, order
      real(c_double), value :: at
    end function

    integer(c_int) function c_compact_weights(result, implicit_weights, nodes, count, &
        implicit_points, implicit_count, order, at) bind(c, name="fdw_compact_weights")
      import
      real(c_double), intent(out) :: result(*), implicit_weights(*)
      real(c_double), intent(in) :: nodes(*), implicit_points(*)
      integer(c_size_t), value :: count, implicit_count
      integer(c_int), value :: order
      real(c_double), value :: at
    end function

    integer(c_int) function c_least_squares_weights(result, nodes, count, order, degree, at) &
        bind(c, name="fdw_least_squares_weights")
      import
      real(c_double), intent(out) :: result(*)
      real(c_double), intent(in) :: nodes(*)
      integer(c_size_t), value :: count
      integer(c_int), value :: order, degree
      real(c_double), value :: at
    end function

    integer(c_int) function c_quadrature(result, nodes, count, interval) &
        bind(c, name="fdw_quadrature")
      import
      real(c_double), intent(out) :: result(*)
      real(c_double), intent(in) :: nodes(*)
      integer(c_size_t), value :: count
      real(c_double), intent(in), optional :: interval(2)
    end function

    integer(c_int) function c_grid_weights(result, count, grid, interval, integrand) &
        bind(c, name="fdw_grid_weights")
      import
      real(c_double), intent(out) :: result(*)
      integer(c_size_t), value :: count
      integer(c_int), value :: grid, integrand
      real(c_double), intent(in), optional :: interval(2)
    end function

    integer(c_int) function c_antiderivative(result, layout, leading, nodes, count, at, points, &
        options) bind(c, name="fdw_antiderivative")
      import
      real(c_double), intent(out) :: result(*)
      real(c_double), intent(in) :: nodes(*), at(*)
      integer(c_size_t), value :: leading, count, points
      integer(c_int), value :: layout
      type(c_antiderivative_options), intent(in) :: options
    end function

    integer(c_int) function c_create(result, nodes, count, order, closure, options) &
        bind(c, name="fdw_stencil_create_with_closure")
      import
      type(c_ptr), intent(out) :: result
      real(c_double), intent(in) :: nodes(*)
      integer(c_size_t), value :: count
      integer(c_int), value :: order, closure
      type(c_stencil_options), intent(in) :: options
    end function

    integer(c_int) function c_create_uniform(result, count, spacing, order, closure, options) &
        bind(c, name="fdw_stencil_create_uniform")
      import
      type(c_ptr), intent(out) :: result
      integer(c_size_t), value :: count
      real(c_double), value :: spacing
      integer(c_int), value :: order, closure
      type(c_stencil_options), intent(in) :: options
    end function

    integer(c_int) function c_create_diffusion(result, nodes, count, coefficient, options) &
        bind(c, name="fdw_stencil_create_diffusion")
      import
      type(c_ptr), intent(out) :: result
      real(c_double), intent(in) :: nodes(*), coefficient(*)
      integer(c_size_t), value :: count
      type(c_stencil_options), intent(in) :: options
    end function

    integer(c_int) function c_create_uniform_diffusion(result, count, spacing, coefficient, &
        options) bind(c, name="fdw_stencil_create_uniform_diffusion")
      import
      type(c_ptr), intent(out) :: result
      integer(c_size_t), value :: count
      real(c_double), value :: spacing
      real(c_double), intent(in) :: coefficient(*)
      type(c_stencil_options), intent(in) :: options
    end function

    subroutine c_destroy(stencil) bind(c, name="fdw_stencil_destroy")
      import
      type(c_ptr), value :: stencil
    end subroutine

    integer(c_int) function c_describe(stencil, result) bind(c, name="fdw_stencil_describe")
      import
      type(c_ptr), value :: stencil
      type(c_stencil_info), intent(inout) :: result
    end function

    integer(c_int) function c_inner_accuracy(stencil, result) &
        bind(c, name="fdw_stencil_inner_accuracy")
      import
      type(c_ptr), value :: stencil
      integer(c_int), intent(out) :: result
    end function

    integer(c_int) function c_norm(stencil, result, count) bind(c, name="fdw_stencil_norm")
      import
      type(c_ptr), value :: stencil
      real(c_double), intent(out) :: result(*)
      integer(c_size_t), value :: count
    end function

    integer(c_int) function c_update(stencil, nodes, count, at, points) &
        bind(c, name="fdw_stencil_update")
      import
      type(c_ptr), value :: stencil
      real(c_double), intent(in) :: nodes(*)
      real(c_double), intent(in), optional :: at(*)
      integer(c_size_t), value :: count, points
    end function

    integer(c_int) function c_apply_along(stencil, result, values, extents, axis) &
        bind(c, name="fdw_stencil_apply_along")
      import
      type(c_ptr), value :: stencil, result, values
      integer(c_size_t), intent(in) :: extents(3)
      integer(c_size_t), value :: axis
    end function

    integer(c_int) function c_csr(stencil, starts, columns, values, capacity, first, rows) &
        bind(c, name="fdw_stencil_csr")
      import
      type(c_ptr), value :: stencil
      integer(c_int32_t), intent(out) :: starts(*), columns(*)
      real(c_double), intent(out) :: values(*)
      integer(c_size_t), value :: capacity, first, rows
    end function

    integer(c_int) function c_compact_create(result, nodes, count, order, options) &
        bind(c, name="fdw_compact_create")
      import
      type(c_ptr), intent(out) :: result
      real(c_double), intent(in) :: nodes(*)
      integer(c_size_t), value :: count
      integer(c_int), value :: order
      type(c_compact_options), intent(in) :: options
    end function

    integer(c_int) function c_compact_create_uniform(result, count, spacing, order, options) &
        bind(c, name="fdw_compact_create_uniform")
      import
      type(c_ptr), intent(out) :: result
      integer(c_size_t), value :: count
      real(c_double), value :: spacing
      integer(c_int), value :: order
      type(c_compact_options), intent(in) :: options
    end function

    subroutine c_compact_destroy(compact) bind(c, name="fdw_compact_destroy")
      import
      type(c_ptr), value :: compact
    end subroutine

    integer(c_int) function c_compact_describe(compact, result) bind(c, name="fdw_compact_describe")
      import
      type(c_ptr), value :: compact
      type(c_compact_info), intent(inout) :: result
    end function

    integer(c_int) function c_compact_norm(compact, result, count) bind(c, name="fdw_compact_norm")
      import
      type(c_ptr), value :: compact
      real(c_double), intent(out) :: result(*)
      integer(c_size_t), value :: count
    end function

    integer(c_int) function c_compact_apply_along(compact, result, values, extents, axis) &
        bind(c, name="fdw_compact_apply_along")
      import
      type(c_ptr), value :: compact, result, values
      integer(c_size_t), intent(in) :: extents(3)
      integer(c_size_t), value :: axis
    end function

    integer(c_int) function c_compact_csr(compact, starts, columns, values, capacity, side) &
        bind(c, name="fdw_compact_csr")
      import
      type(c_ptr), value :: compact
      integer(c_int32_t), intent(out) :: starts(*), columns(*)
      real(c_double), intent(out) :: values(*)
      integer(c_size_t), value :: capacity
      integer(c_int), value :: side
    end function

    integer(c_int) function c_operator_create(result) bind(c, name="fdw_operator_create")
      import
      type(c_ptr), intent(out) :: result
    end function

    subroutine c_operator_destroy(op) bind(c, name="fdw_operator_destroy")
      import
      type(c_ptr), value :: op
    end subroutine

    integer(c_int) function c_add_stencil(op, factor, stencil, axis) &
        bind(c, name="fdw_operator_add_stencil")
      import
      type(c_ptr), value :: op, stencil
      real(c_double), value :: factor
      integer(c_size_t), value :: axis
    end function

    integer(c_int) function c_add_compact(op, factor, compact, axis) &
        bind(c, name="fdw_operator_add_compact")
      import
      type(c_ptr), value :: op, compact
      real(c_double), value :: factor
      integer(c_size_t), value :: axis
    end function

    integer(c_int) function c_add_matrix(op, factor, matrix, layout, leading, rows, columns, axis) &
        bind(c, name="fdw_operator_add_matrix")
      import
      type(c_ptr), value :: op
      real(c_double), value :: factor
      real(c_double), intent(in) :: matrix(*)
      integer(c_int), value :: layout
      integer(c_size_t), value :: leading, rows, columns, axis
    end function

    integer(c_int) function c_add_identity(op, factor) bind(c, name="fdw_operator_add_identity")
      import
      type(c_ptr), value :: op
      real(c_double), value :: factor
    end function

    integer(c_int) function c_add_operator(op, factor, a) bind(c, name="fdw_operator_add")
      import
      type(c_ptr), value :: op, a
      real(c_double), value :: factor
    end function

    integer(c_int) function c_add_product(op, factor, a, b) bind(c, name="fdw_operator_add_product")
      import
      type(c_ptr), value :: op, a, b
      real(c_double), value :: factor
    end function

    integer(c_int) function c_multiply_double(op, coefficient, extents) &
        bind(c, name="fdw_operator_multiply")
      import
      type(c_ptr), value :: op, coefficient
      integer(c_size_t), intent(in) :: extents(3)
    end function

    integer(c_int) function c_multiply_float(op, coefficient, extents) &
        bind(c, name="fdw_operator_multiply_float")
      import
      type(c_ptr), value :: op, coefficient
      integer(c_size_t), intent(in) :: extents(3)
    end function

    integer(c_int) function c_result_extents(op, result, extents) &
        bind(c, name="fdw_operator_result_extents")
      import
      type(c_ptr), value :: op
      integer(c_size_t), intent(out) :: result(3)
      integer(c_size_t), intent(in) :: extents(3)
    end function

    integer(c_int) function c_apply_double(op, result, values, extents, scale, keep) &
        bind(c, name="fdw_operator_apply")
      import
      type(c_ptr), value :: op, result, values
      integer(c_size_t), intent(in) :: extents(3)
      real(c_double), value :: scale, keep
    end function

    integer(c_int) function c_apply_float(op, result, values, extents, scale, keep) &
        bind(c, name="fdw_operator_apply_float")
      import
      type(c_ptr), value :: op, result, values
      integer(c_size_t), intent(in) :: extents(3)
      real(c_double), value :: scale, keep
    end function

    integer(c_int) function c_apply_complex(op, result, values, extents, scale, keep) &
        bind(c, name="fdw_operator_apply_complex")
      import
      type(c_ptr), value :: op, result, values
      integer(c_size_t), intent(in) :: extents(3)
      complex(c_double_complex), intent(in) :: scale, keep
    end function

    integer(c_int) function c_operator_entries(op, result, extents) &
        bind(c, name="fdw_operator_entries")
      import
      type(c_ptr), value :: op
      integer(c_size_t), intent(out) :: result
      integer(c_size_t), intent(in) :: extents(3)
    end function

    integer(c_int) function c_operator_csr(op, starts, columns, values, capacity, extents) &
        bind(c, name="fdw_operator_csr")
      import
      type(c_ptr), value :: op
      integer(c_int32_t), intent(out) :: starts(*), columns(*)
      real(c_double), intent(out) :: values(*)
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(in) :: extents(3)
    end function
  end interface

contains

  !> Fills `result` with ascending nodes, on `interval` or else on the grid's usual one.
  subroutine fdw_grid_nodes(result, grid, interval, stat, errmsg)
    real(c_double), intent(out) :: result(:)
    integer, intent(in) :: grid
    real(c_double), intent(in), optional :: interval(2)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(c_grid_nodes(result, length(result), as_c(grid), interval), stat, errmsg)
  end subroutine

  !> dot_product(result, f) approximates the derivative of f at `at`, by default 0.
  subroutine fdw_weights(result, nodes, order, at, method, rounding, stat, errmsg)
    real(c_double), intent(out) :: result(:)
    real(c_double), intent(in) :: nodes(:)
    integer, intent(in) :: order
    real(c_double), intent(in), optional :: at
    integer, intent(in), optional :: method, rounding
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (misshapen("result", shape(result), shape(nodes), stat, errmsg)) return
    call report(c_weights(result, nodes, length(nodes), as_c(order), or_zero(at), &
      options_of(method, rounding)), stat, errmsg)
  end subroutine

  !> In result(0:order, n), row k holds the weights for the k-th derivative.
  subroutine fdw_weights_up_to(result, nodes, order, at, method, rounding, stat, errmsg)
    real(c_double), intent(out) :: result(:, :)
    real(c_double), intent(in) :: nodes(:)
    integer, intent(in) :: order
    real(c_double), intent(in), optional :: at
    integer, intent(in), optional :: method, rounding
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (order >= 0 .and. order < size(nodes)) then ! any other order is refused, with its reason
      if (misshapen("result", shape(result), [order + 1, size(nodes)], stat, errmsg)) return
    end if
    call report(c_weights_up_to(result, FDW_COLUMN_MAJOR, size(result, 1, c_size_t), nodes, &
      length(nodes), as_c(order), or_zero(at), options_of(method, rounding)), &
      stat, errmsg)
  end subroutine

  !> matmul(result, f) approximates the derivative of f at the points `at`, or else at the nodes.
  subroutine fdw_diffmat(result, nodes, order, at, method, rounding, stat, errmsg)
    real(c_double), intent(out) :: result(:, :)
    real(c_double), intent(in) :: nodes(:)
    integer, intent(in) :: order
    real(c_double), intent(in), optional :: at(:)
    integer, intent(in), optional :: method, rounding
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), allocatable :: points(:)

    if (present(at)) then
      allocate (points, source=at)
    else
      allocate (points, source=nodes)
    end if
    if (misshapen("result", shape(result), [size(points), size(nodes)], stat, errmsg)) return
    call report(c_diffmat(result, FDW_COLUMN_MAJOR, length(points), nodes, length(nodes), &
      as_c(order), points, length(points), options_of(method, rounding)), stat, errmsg)
  end subroutine

  !> The trigonometric matrix on FDW_GRID_FOURIER. The period is 2 pi by default.
  subroutine fdw_fourier_diffmat(result, order, period, stat, errmsg)
    real(c_double), intent(out) :: result(:, :)
    integer, intent(in) :: order
    real(c_double), intent(in), optional :: period
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (misshapen("result", shape(result), spread(size(result, 2), 1, 2), stat, errmsg)) return
    call report(c_fourier_diffmat(result, FDW_COLUMN_MAJOR, size(result, 1, c_size_t), &
      size(result, 2, c_size_t), as_c(order), or_zero(period)), stat, errmsg)
  end subroutine

  !> As fdw_diffmat, for a function that decays on the whole line, on FDW_GRID_SINC.
  subroutine fdw_sinc_diffmat(result, nodes, order, at, stat, errmsg)
    real(c_double), intent(out) :: result(:, :)
    real(c_double), intent(in), contiguous, target :: nodes(:)
    integer, intent(in) :: order
    real(c_double), intent(in), optional, target :: at(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), pointer :: points(:)

    points => nodes
    if (present(at)) points => at
    if (misshapen("result", shape(result), [size(points), size(nodes)], stat, errmsg)) return
    call report(c_sinc_diffmat(result, FDW_COLUMN_MAJOR, length(points), nodes, length(nodes), &
      as_c(order), points, length(points)), stat, errmsg)
  end subroutine

  !> As fdw_diffmat, but exact for weight(scale x) times a polynomial. The scale is 1 by default.
  subroutine fdw_weighted_diffmat(result, nodes, order, weight, at, scale, stat, errmsg)
    real(c_double), intent(out) :: result(:, :)
    real(c_double), intent(in), contiguous, target :: nodes(:)
    integer, intent(in) :: order, weight
    real(c_double), intent(in), optional, target :: at(:)
    real(c_double), intent(in), optional :: scale
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), pointer :: points(:)

    points => nodes
    if (present(at)) points => at
    if (misshapen("result", shape(result), [size(points), size(nodes)], stat, errmsg)) return
    call report(c_weighted_diffmat(result, FDW_COLUMN_MAJOR, length(points), nodes, length(nodes), &
      as_c(order), points, length(points), as_c(weight), or_zero(scale)), stat, errmsg)
  end subroutine

  !> In result(0:, :), row k weighs the k-th derivatives at the nodes. Node j has multiplicities(j)
  !> of these data, and by default all.
  subroutine fdw_hermite_weights(result, nodes, order, at, multiplicities, stat, errmsg)
    real(c_double), intent(out) :: result(:, :)
    real(c_double), intent(in) :: nodes(:)
    integer, intent(in) :: order
    real(c_double), intent(in), optional :: at
    integer, intent(in), optional :: multiplicities(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer, allocatable :: each(:)
    integer :: j

    if (present(multiplicities)) then
      allocate (each, source=multiplicities)
    else
      allocate (each(size(nodes)), source=size(result, 1))
    end if
    if (misshapen("multiplicities", shape(each), shape(nodes), stat, errmsg)) return
    if (any(each >= 1)) then ! otherwise they are refused, with the reason
      if (misshapen("result", shape(result), [maxval(each), size(nodes)], stat, errmsg)) return
    end if
    call report(c_hermite_weights(result, FDW_COLUMN_MAJOR, size(result, 1, c_size_t), nodes, &
      [(as_c(each(j)), j=1, size(each))], length(nodes), as_c(order), or_zero(at)), stat, errmsg)
  end subroutine

  !> With g the derivative of f, g(at) + dot_product(implicit_weights, g(implicit_points))
  !> approximates dot_product(result, f(nodes)).
  subroutine fdw_compact_weights(result, implicit_weights, nodes, implicit_points, order, at, &
      stat, errmsg)
    real(c_double), intent(out) :: result(:), implicit_weights(:)
    real(c_double), intent(in) :: nodes(:), implicit_points(:)
    integer, intent(in) :: order
    real(c_double), intent(in), optional :: at
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (misshapen("result", shape(result), shape(nodes), stat, errmsg)) return
    if (misshapen("implicit_weights", shape(implicit_weights), shape(implicit_points), stat, &
      errmsg)) return
    call report(c_compact_weights(result, implicit_weights, nodes, length(nodes), implicit_points, &
      length(implicit_points), as_c(order), or_zero(at)), stat, errmsg)
  end subroutine

  !> Weights that differentiate the polynomial of this degree that fits the values best.
  subroutine fdw_least_squares_weights(result, nodes, order, degree, at, stat, errmsg)
    real(c_double), intent(out) :: result(:)
    real(c_double), intent(in) :: nodes(:)
    integer, intent(in) :: order, degree
    real(c_double), intent(in), optional :: at
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (misshapen("result", shape(result), shape(nodes), stat, errmsg)) return
    call report(c_least_squares_weights(result, nodes, length(nodes), as_c(order), as_c(degree), &
      or_zero(at)), stat, errmsg)
  end subroutine

  !> dot_product(result, f) approximates the integral of f over `interval`, or else the nodes' span.
  subroutine fdw_quadrature(result, nodes, interval, stat, errmsg)
    real(c_double), intent(out) :: result(:)
    real(c_double), intent(in) :: nodes(:)
    real(c_double), intent(in), optional :: interval(2)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (misshapen("result", shape(result), shape(nodes), stat, errmsg)) return
    call report(c_quadrature(result, nodes, length(nodes), interval), stat, errmsg)
  end subroutine

  !> The classical rule that goes with fdw_grid_nodes, over the whole domain of the grid.
  subroutine fdw_grid_weights(result, grid, interval, integrand, stat, errmsg)
    real(c_double), intent(out) :: result(:)
    integer, intent(in) :: grid
    real(c_double), intent(in), optional :: interval(2)
    integer, intent(in), optional :: integrand
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(c_grid_weights(result, length(result), as_c(grid), interval, as_c(integrand)), &
      stat, errmsg)
  end subroutine

  !> matmul(result, f) approximates the integrals of f from `from`, or else the first node, to the
  !> points `at`, or else the nodes.
  subroutine fdw_antiderivative(result, nodes, at, from, interpolant, scale, stat, errmsg)
    real(c_double), intent(out) :: result(:, :)
    real(c_double), intent(in), contiguous, target :: nodes(:)
    real(c_double), intent(in), optional, target :: at(:), from
    integer, intent(in), optional :: interpolant
    real(c_double), intent(in), optional :: scale
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double), pointer :: points(:)
    type(c_antiderivative_options) :: options

    points => nodes
    if (present(at)) points => at
    options = c_antiderivative_options(c_null_ptr, as_c(interpolant), or_zero(scale))
    if (present(from)) options%from = c_loc(from)
    if (misshapen("result", shape(result), [size(points), size(nodes)], stat, errmsg)) return
    call report(c_antiderivative(result, FDW_COLUMN_MAJOR, length(points), nodes, length(nodes), &
      points, length(points), options), stat, errmsg)
  end subroutine

  ! ---- Stencil operators ----

  !> Frees the operator that the handle had before. The options are those of fdw_stencil_options.
  subroutine create(self, nodes, order, width, accuracy, bias, at, period, rounding, stat, errmsg, &
      closure)
    class(fdw_stencil), intent(inout) :: self
    real(c_double), intent(in) :: nodes(:)
    integer, intent(in) :: order
    integer, intent(in), optional :: width, accuracy, bias, rounding, closure
    real(c_double), intent(in), optional :: at(:), period
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_stencil_options) :: options
    real(c_double), allocatable, target :: points(:)

    options = stencil_options(width, accuracy, bias, rounding, period)
    if (present(at)) then
      allocate (points, source=[at, 0.0_c_double]) ! an empty array has no address
      options%at = c_loc(points)
      options%points = length(at)
    end if
    call self%destroy()
    call report(c_create(self%handle, nodes, length(nodes), as_c(order), as_c(closure), options), &
      stat, errmsg)
  end subroutine

  !> On the nodes 0, spacing, 2 spacing and so on, which are never rounded or stored.
  subroutine create_uniform(self, points, spacing, order, width, accuracy, bias, period, closure, &
      stat, errmsg)
    class(fdw_stencil), intent(inout) :: self
    integer, intent(in) :: points, order
    real(c_double), intent(in) :: spacing
    integer, intent(in), optional :: width, accuracy, bias, closure
    real(c_double), intent(in), optional :: period
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    call report(c_create_uniform(self%handle, int(points, c_size_t), spacing, as_c(order), &
      as_c(closure), stencil_options(width, accuracy, bias, period=period)), stat, errmsg)
  end subroutine

  !> (a u')' for a coefficient a >= 0 with one value for each node. It always sums by parts.
  subroutine create_diffusion(self, nodes, coefficient, accuracy, period, rounding, stat, errmsg)
    class(fdw_stencil), intent(inout) :: self
    real(c_double), intent(in) :: nodes(:), coefficient(:)
    integer, intent(in), optional :: accuracy, rounding
    real(c_double), intent(in), optional :: period
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    if (misshapen("coefficient", shape(coefficient), shape(nodes), stat, errmsg)) return
    call report(c_create_diffusion(self%handle, nodes, length(nodes), coefficient, &
      stencil_options(accuracy=accuracy, rounding=rounding, period=period)), stat, errmsg)
  end subroutine

  subroutine create_uniform_diffusion(self, spacing, coefficient, accuracy, period, stat, errmsg)
    class(fdw_stencil), intent(inout) :: self
    real(c_double), intent(in) :: spacing, coefficient(:)
    integer, intent(in), optional :: accuracy
    real(c_double), intent(in), optional :: period
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    call report(c_create_uniform_diffusion(self%handle, length(coefficient), spacing, coefficient, &
      stencil_options(accuracy=accuracy, period=period)), stat, errmsg)
  end subroutine

  subroutine destroy(self)
    class(fdw_stencil), intent(inout) :: self

    call c_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  !> New weights for moved nodes. After a failure the operator is as it was.
  subroutine update(self, nodes, at, stat, errmsg)
    class(fdw_stencil), intent(inout) :: self
    real(c_double), intent(in) :: nodes(:)
    real(c_double), intent(in), optional :: at(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(c_update(self%handle, nodes, length(nodes), at, length(at)), stat, errmsg)
  end subroutine

  !> Differentiates an array of any rank along its dimension `dim`, by default the first.
  subroutine apply(self, result, values, dim, stat, errmsg)
    class(fdw_stencil), intent(in) :: self
    real(c_double), intent(out), contiguous, target :: result(..)
    real(c_double), intent(in), contiguous, target :: values(..)
    integer, intent(in), optional :: dim
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: extents(3)

    if (absent(self%handle, stat, errmsg)) return
    if (unfit_along(given_or(dim, 1), shape(result), shape(values), self%rows(), self%columns(), &
      extents, stat, errmsg)) return
    call report(c_apply_along(self%handle, c_loc(result), c_loc(values), extents, 1_c_size_t), &
      stat, errmsg)
  end subroutine

  !> Rows `first` to `last`, by default all, as compressed sparse rows that count from 1.
  subroutine csr(self, starts, columns, values, first, last, stat, errmsg)
    class(fdw_stencil), intent(in) :: self
    integer(c_int32_t), allocatable, intent(out) :: starts(:), columns(:)
    real(c_double), allocatable, intent(out) :: values(:)
    integer, intent(in), optional :: first, last
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer :: from, to, final
    integer(c_size_t) :: rows
    integer(c_int) :: status

    if (absent(self%handle, stat, errmsg)) return
    from = given_or(first, 1)
    final = self%rows()
    to = given_or(last, final)
    if (from < 1 .or. to > final .or. to + 1 < from) then
      call fail(FDW_INVALID_ARGUMENT, "first and last are " // listed([from, to]) // &
        "; they must lie within " // listed([1, final]), stat, errmsg)
      return
    end if
    rows = to - from + 1
    allocate (starts(rows + 1), columns(rows*self%width()), values(rows*self%width()))
    status = c_csr(self%handle, starts, columns, values, length(values), from - 1_c_size_t, rows)
    call report_csr(status, starts, columns, values, stat, errmsg)
  end subroutine

  !> The diagonal of H, for an operator that sums by parts: a quadrature weight for each node.
  subroutine stencil_norm(self, result, stat, errmsg)
    class(fdw_stencil), intent(in) :: self
    real(c_double), intent(out) :: result(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (absent(self%handle, stat, errmsg)) return
    call report(c_norm(self%handle, result, length(result)), stat, errmsg)
  end subroutine

  integer function stencil_rows(self)
    class(fdw_stencil), intent(in) :: self
    type(c_stencil_info) :: info

    info = described(self)
    stencil_rows = int(info%rows)
  end function

  integer function stencil_columns(self)
    class(fdw_stencil), intent(in) :: self
    type(c_stencil_info) :: info

    info = described(self)
    stencil_columns = int(info%columns)
  end function

  integer function stencil_width(self)
    class(fdw_stencil), intent(in) :: self
    type(c_stencil_info) :: info

    info = described(self)
    stencil_width = int(info%width)
  end function

  integer function stencil_order(self)
    class(fdw_stencil), intent(in) :: self
    type(c_stencil_info) :: info

    info = described(self)
    stencil_order = int(info%order)
  end function

  integer function stencil_accuracy(self)
    class(fdw_stencil), intent(in) :: self
    type(c_stencil_info) :: info

    info = described(self)
    stencil_accuracy = int(info%accuracy)
  end function

  integer function stencil_inner_accuracy(self)
    class(fdw_stencil), intent(in) :: self
    integer(c_int) :: accuracy

    if (c_inner_accuracy(self%handle, accuracy) /= FDW_OK) accuracy = 0
    stencil_inner_accuracy = int(accuracy)
  end function

  !> All zeros for a handle without an operator.
  type(c_stencil_info) function described(self) result(info)
    class(fdw_stencil), intent(in) :: self

    if (c_describe(self%handle, info) /= FDW_OK) info = c_stencil_info()
  end function

  type(c_stencil_options) function stencil_options(width, accuracy, bias, rounding, period)
    integer, intent(in), optional :: width, accuracy, bias, rounding
    real(c_double), intent(in), optional :: period

    stencil_options = c_stencil_options(as_c(width), as_c(accuracy), as_c(bias), as_c(rounding), &
      or_zero(period))
  end function

  ! ---- Compact operators: each procedure is as its namesake for stencils ----

  !> The options are those of fdw_compact_options.
  subroutine compact_create(self, nodes, order, width, accuracy, coupling, period, closure, &
      closure_width, closure_coupling, stat, errmsg)
    class(fdw_compact), intent(inout) :: self
    real(c_double), intent(in) :: nodes(:)
    integer, intent(in) :: order
    integer, intent(in), optional :: width, accuracy, coupling
    real(c_double), intent(in), optional :: period
    integer, intent(in), optional :: closure, closure_width, closure_coupling
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    call report(c_compact_create(self%handle, nodes, length(nodes), as_c(order), &
      c_compact_options(as_c(width), as_c(accuracy), as_c(coupling), as_c(closure), &
      as_c(closure_width), as_c(closure_coupling), or_zero(period))), stat, errmsg)
  end subroutine

  subroutine compact_create_uniform(self, points, spacing, order, width, accuracy, coupling, &
      period, closure, closure_width, closure_coupling, stat, errmsg)
    class(fdw_compact), intent(inout) :: self
    integer, intent(in) :: points, order
    real(c_double), intent(in) :: spacing
    integer, intent(in), optional :: width, accuracy, coupling
    real(c_double), intent(in), optional :: period
    integer, intent(in), optional :: closure, closure_width, closure_coupling
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    call report(c_compact_create_uniform(self%handle, int(points, c_size_t), spacing, as_c(order), &
      c_compact_options(as_c(width), as_c(accuracy), as_c(coupling), as_c(closure), &
      as_c(closure_width), as_c(closure_coupling), or_zero(period))), stat, errmsg)
  end subroutine

  subroutine compact_destroy(self)
    class(fdw_compact), intent(inout) :: self

    call c_compact_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  subroutine compact_apply(self, result, values, dim, stat, errmsg)
    class(fdw_compact), intent(in) :: self
    real(c_double), intent(out), contiguous, target :: result(..)
    real(c_double), intent(in), contiguous, target :: values(..)
    integer, intent(in), optional :: dim
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: extents(3)

    if (absent(self%handle, stat, errmsg)) return
    if (unfit_along(given_or(dim, 1), shape(result), shape(values), self%rows(), self%columns(), &
      extents, stat, errmsg)) return
    call report(c_compact_apply_along(self%handle, c_loc(result), c_loc(values), extents, &
      1_c_size_t), stat, errmsg)
  end subroutine

  subroutine compact_norm(self, result, stat, errmsg)
    class(fdw_compact), intent(in) :: self
    real(c_double), intent(out) :: result(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (absent(self%handle, stat, errmsg)) return
    call report(c_compact_norm(self%handle, result, length(result)), stat, errmsg)
  end subroutine

  !> All of A for FDW_SIDE_LEFT, or of B for FDW_SIDE_RIGHT.
  subroutine compact_csr(self, starts, columns, values, side, stat, errmsg)
    class(fdw_compact), intent(in) :: self
    integer(c_int32_t), allocatable, intent(out) :: starts(:), columns(:)
    real(c_double), allocatable, intent(out) :: values(:)
    integer, intent(in) :: side
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_compact_info) :: info
    integer(c_size_t) :: entries
    integer(c_int) :: status

    if (absent(self%handle, stat, errmsg)) return
    info = compact_described(self)
    entries = merge(info%left_entries, info%right_entries, side == FDW_SIDE_LEFT)
    allocate (starts(info%size + 1), columns(entries), values(entries))
    status = c_compact_csr(self%handle, starts, columns, values, entries, as_c(side))
    call report_csr(status, starts, columns, values, stat, errmsg)
  end subroutine

  integer function compact_size(self)
    class(fdw_compact), intent(in) :: self
    type(c_compact_info) :: info

    info = compact_described(self)
    compact_size = int(info%size)
  end function

  integer function compact_order(self)
    class(fdw_compact), intent(in) :: self
    type(c_compact_info) :: info

    info = compact_described(self)
    compact_order = int(info%order)
  end function

  integer function compact_accuracy(self)
    class(fdw_compact), intent(in) :: self
    type(c_compact_info) :: info

    info = compact_described(self)
    compact_accuracy = int(info%accuracy)
  end function

  integer function compact_inner_accuracy(self)
    class(fdw_compact), intent(in) :: self
    type(c_compact_info) :: info

    info = compact_described(self)
    compact_inner_accuracy = int(info%inner_accuracy)
  end function

  type(c_compact_info) function compact_described(self) result(info)
    class(fdw_compact), intent(in) :: self

    if (c_compact_describe(self%handle, info) /= FDW_OK) info = c_compact_info()
  end function

  ! ---- Operators on whole grids ----

  !> L = 0. Frees the operator that the handle had before.
  subroutine operator_create(self, stat, errmsg)
    class(fdw_operator), intent(inout) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    call report(c_operator_create(self%handle), stat, errmsg)
  end subroutine

  subroutine operator_destroy(self)
    class(fdw_operator), intent(inout) :: self

    call c_operator_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  !> L = L + factor*D, where D acts along dimension `dim`. Every factor is 1 by default.
  subroutine add_stencil(self, d, dim, factor, stat, errmsg)
    class(fdw_operator), intent(inout) :: self
    class(fdw_stencil), intent(in) :: d
    integer, intent(in) :: dim
    real(c_double), intent(in), optional :: factor
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (absent(self%handle, stat, errmsg)) return
    if (absent(d%handle, stat, errmsg)) return
    if (no_dimension(dim, stat, errmsg)) return
    call report(c_add_stencil(self%handle, or_one(factor), d%handle, dim - 1_c_size_t), stat, &
      errmsg)
  end subroutine

  subroutine add_compact(self, d, dim, factor, stat, errmsg)
    class(fdw_operator), intent(inout) :: self
    class(fdw_compact), intent(in) :: d
    integer, intent(in) :: dim
    real(c_double), intent(in), optional :: factor
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (absent(self%handle, stat, errmsg)) return
    if (absent(d%handle, stat, errmsg)) return
    if (no_dimension(dim, stat, errmsg)) return
    call report(c_add_compact(self%handle, or_one(factor), d%handle, dim - 1_c_size_t), stat, &
      errmsg)
  end subroutine

  subroutine add_matrix(self, d, dim, factor, stat, errmsg)
    class(fdw_operator), intent(inout) :: self
    real(c_double), intent(in) :: d(:, :)
    integer, intent(in) :: dim
    real(c_double), intent(in), optional :: factor
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (absent(self%handle, stat, errmsg)) return
    if (no_dimension(dim, stat, errmsg)) return
    call report(c_add_matrix(self%handle, or_one(factor), d, FDW_COLUMN_MAJOR, &
      size(d, 1, c_size_t), size(d, 1, c_size_t), size(d, 2, c_size_t), dim - 1_c_size_t), stat, &
      errmsg)
  end subroutine

  !> L = L + factor*A.
  subroutine add_operator(self, a, factor, stat, errmsg)
    class(fdw_operator), intent(inout) :: self
    class(fdw_operator), intent(in) :: a
    real(c_double), intent(in), optional :: factor
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (absent(self%handle, stat, errmsg)) return
    if (absent(a%handle, stat, errmsg)) return
    call report(c_add_operator(self%handle, or_one(factor), a%handle), stat, errmsg)
  end subroutine

  !> L = L + factor*A*B, in which B acts first.
  subroutine add_product(self, a, b, factor, stat, errmsg)
    class(fdw_operator), intent(inout) :: self
    class(fdw_operator), intent(in) :: a, b
    real(c_double), intent(in), optional :: factor
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (absent(self%handle, stat, errmsg)) return
    if (absent(a%handle, stat, errmsg)) return
    if (absent(b%handle, stat, errmsg)) return
    call report(c_add_product(self%handle, or_one(factor), a%handle, b%handle), stat, errmsg)
  end subroutine

  !> L = L + factor*I.
  subroutine add_identity(self, factor, stat, errmsg)
    class(fdw_operator), intent(inout) :: self
    real(c_double), intent(in), optional :: factor
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (absent(self%handle, stat, errmsg)) return
    call report(c_add_identity(self%handle, or_one(factor)), stat, errmsg)
  end subroutine

  !> L becomes c L: its result is multiplied by an array of the same shape, entry by entry.
  subroutine multiply_double(self, coefficient, stat, errmsg)
    class(fdw_operator), intent(inout) :: self
    real(c_double), intent(in), contiguous, target :: coefficient(..)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (no_grid(self, shape(coefficient), stat, errmsg)) return
    call report(c_multiply_double(self%handle, c_loc(coefficient), padded(shape(coefficient))), &
      stat, errmsg)
  end subroutine

  subroutine multiply_float(self, coefficient, stat, errmsg)
    class(fdw_operator), intent(inout) :: self
    real(c_float), intent(in), contiguous, target :: coefficient(..)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (no_grid(self, shape(coefficient), stat, errmsg)) return
    call report(c_multiply_float(self%handle, c_loc(coefficient), padded(shape(coefficient))), &
      stat, errmsg)
  end subroutine

  !> result = scale*L(values) + keep*result. They are 1 and 0 by default, and with keep at 0 the
  !> result is not read.
  subroutine apply_double(self, result, values, scale, keep, stat, errmsg)
    class(fdw_operator), intent(in) :: self
    real(c_double), intent(inout), contiguous, target :: result(..)
    real(c_double), intent(in), contiguous, target :: values(..)
    real(c_double), intent(in), optional :: scale, keep
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double) :: factors(2)

    if (unfit_on_grid(self, shape(result), shape(values), stat, errmsg)) return
    factors = [1, 0]
    if (present(scale)) factors(1) = scale
    if (present(keep)) factors(2) = keep
    call report(c_apply_double(self%handle, c_loc(result), c_loc(values), padded(shape(values)), &
      factors(1), factors(2)), stat, errmsg)
  end subroutine

  subroutine apply_float(self, result, values, scale, keep, stat, errmsg)
    class(fdw_operator), intent(in) :: self
    real(c_float), intent(inout), contiguous, target :: result(..)
    real(c_float), intent(in), contiguous, target :: values(..)
    real(c_float), intent(in), optional :: scale, keep
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    real(c_double) :: factors(2)

    if (unfit_on_grid(self, shape(result), shape(values), stat, errmsg)) return
    factors = [1, 0]
    if (present(scale)) factors(1) = scale
    if (present(keep)) factors(2) = keep
    call report(c_apply_float(self%handle, c_loc(result), c_loc(values), padded(shape(values)), &
      factors(1), factors(2)), stat, errmsg)
  end subroutine

  subroutine apply_complex(self, result, values, scale, keep, stat, errmsg)
    class(fdw_operator), intent(in) :: self
    complex(c_double_complex), intent(inout), contiguous, target :: result(..)
    complex(c_double_complex), intent(in), contiguous, target :: values(..)
    complex(c_double_complex), intent(in), optional :: scale, keep
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    complex(c_double_complex) :: factors(2)

    if (unfit_on_grid(self, shape(result), shape(values), stat, errmsg)) return
    factors = [1, 0]
    if (present(scale)) factors(1) = scale
    if (present(keep)) factors(2) = keep
    call report(c_apply_complex(self%handle, c_loc(result), c_loc(values), padded(shape(values)), &
      factors(1), factors(2)), stat, errmsg)
  end subroutine

  !> The shape of the result, for values of the shape `extents`. It differs only along a dimension
  !> in which a part of L is not square, as on a staggered grid.
  subroutine result_shape(self, result, extents, stat, errmsg)
    class(fdw_operator), intent(in) :: self
    integer, intent(out) :: result(:)
    integer, intent(in) :: extents(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: after(3)

    if (misshapen("result", shape(result), shape(extents), stat, errmsg)) return
    if (no_result(self, extents, after, stat, errmsg)) return
    result = int(after(:size(extents)))
  end subroutine

  !> The matrix of L on values of the shape `extents`, as compressed sparse rows that count from 1.
  subroutine operator_csr(self, starts, columns, values, extents, stat, errmsg)
    class(fdw_operator), intent(in) :: self
    integer(c_int32_t), allocatable, intent(out) :: starts(:), columns(:)
    real(c_double), allocatable, intent(out) :: values(:)
    integer, intent(in) :: extents(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: after(3), entries
    integer(c_int) :: status

    if (no_result(self, extents, after, stat, errmsg)) return
    status = c_operator_entries(self%handle, entries, padded(extents))
    if (status == FDW_OK) then
      allocate (starts(product(after) + 1), columns(entries), values(entries))
      status = c_operator_csr(self%handle, starts, columns, values, entries, padded(extents))
    end if
    call report_csr(status, starts, columns, values, stat, errmsg)
  end subroutine

  ! ---- Checks, each of which is true once it has reported a failure; and conversions ----

  logical function no_dimension(dim, stat, errmsg)
    integer, intent(in) :: dim
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    no_dimension = dim < 1 .or. dim > 3
    if (no_dimension) call fail(FDW_INVALID_ARGUMENT, "a grid has no dimension " // &
      listed([dim]) // "; make dim 1, 2 or 3", stat, errmsg)
  end function

  logical function no_grid(self, extents, stat, errmsg)
    class(fdw_operator), intent(in) :: self
    integer, intent(in) :: extents(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    no_grid = .true.
    if (absent(self%handle, stat, errmsg)) return
    no_grid = size(extents) < 1 .or. size(extents) > 3
    if (no_grid) call fail(FDW_SHAPE_MISMATCH, "an array of shape " // listed(extents) // &
      " is no grid; give one of rank 1, 2 or 3", stat, errmsg)
  end function

  !> Otherwise `after` holds the extents of the result, which has the rank of the values.
  logical function no_result(self, extents, after, stat, errmsg)
    class(fdw_operator), intent(in) :: self
    integer, intent(in) :: extents(:)
    integer(c_size_t), intent(out) :: after(3)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int) :: status

    no_result = .true.
    if (no_grid(self, extents, stat, errmsg)) return
    status = c_result_extents(self%handle, after, padded(extents))
    call report(status, stat, errmsg)
    if (status /= FDW_OK) return
    no_result = any(after(size(extents) + 1:) /= 1)
    if (no_result) call fail(FDW_SHAPE_MISMATCH, "values of shape " // listed(extents) // &
      " give a result of shape " // listed(int(after)) // "; give them that rank", stat, errmsg)
  end function

  logical function unfit_on_grid(self, result, values, stat, errmsg)
    class(fdw_operator), intent(in) :: self
    integer, intent(in) :: result(:), values(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: after(3)

    unfit_on_grid = .true.
    if (no_result(self, values, after, stat, errmsg)) return
    unfit_on_grid = misshapen("result", result, int(after(:size(values))), stat, errmsg)
  end function

  !> Checks two shapes against a rows x columns operator. Otherwise `extents` describes the values
  !> as an array of rank 3, with dimension `dim` in the middle.
  logical function unfit_along(dim, result, values, rows, columns, extents, stat, errmsg)
    integer, intent(in) :: dim, result(:), values(:), rows, columns
    integer(c_size_t), intent(out) :: extents(3)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer :: wanted(size(values))

    unfit_along = .true.
    if (dim < 1 .or. dim > size(values)) then
      call fail(FDW_INVALID_ARGUMENT, "values of shape " // listed(values) // &
        " have no dimension " // listed([dim]) // "; dim counts from 1", stat, errmsg)
      return
    end if
    wanted = values
    wanted(dim) = columns
    if (misshapen("values", values, wanted, stat, errmsg)) return
    extents = [product(int(wanted(:dim - 1), c_size_t)), int(columns, c_size_t), &
      product(int(wanted(dim + 1:), c_size_t))]
    wanted(dim) = rows
    unfit_along = misshapen("result", result, wanted, stat, errmsg)
  end function

  logical function absent(handle, stat, errmsg)
    type(c_ptr), intent(in) :: handle
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    absent = .not. c_associated(handle)
    if (absent) call fail(FDW_INVALID_ARGUMENT, "there is no operator; call create", stat, errmsg)
  end function

  integer function given_or(number, default)
    integer, intent(in), optional :: number
    integer, intent(in) :: default

    given_or = default
    if (present(number)) given_or = number
  end function

  integer(c_size_t) function length(values)
    real(c_double), intent(in), optional :: values(:)

    length = 0
    if (present(values)) length = size(values, kind=c_size_t)
  end function

  !> An absent option is 0, which asks for the default. An 8-byte integer saturates, and is refused.
  integer(c_int) function as_c(number)
    integer, intent(in), optional :: number
    integer, parameter :: most = huge(0_c_int)

    as_c = int(max(-most, min(given_or(number, 0), most)), c_int)
  end function

  type(c_options) function options_of(method, rounding)
    integer, intent(in), optional :: method, rounding

    options_of = c_options(as_c(method), as_c(rounding))
  end function

  real(c_double) function or_zero(number)
    real(c_double), intent(in), optional :: number

    or_zero = 0
    if (present(number)) or_zero = number
  end function

  real(c_double) function or_one(number)
    real(c_double), intent(in), optional :: number

    or_one = 1
    if (present(number)) or_one = number
  end function

  !> Up to three extents, and 1 for each that is missing.
  function padded(extents)
    integer, intent(in) :: extents(:)
    integer(c_size_t) :: padded(3)

    padded = 1
    padded(:size(extents)) = extents
  end function

  !> Reports an array of the wrong shape, which C has no way to see.
  logical function misshapen(name, found, wanted, stat, errmsg)
    character(*), intent(in) :: name
    integer, intent(in) :: found(:), wanted(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    misshapen = size(found) /= size(wanted)
    if (.not. misshapen) misshapen = any(found /= wanted)
    if (misshapen) call fail(FDW_SHAPE_MISMATCH, "the shape of " // name // " is " // &
      listed(found) // "; make it " // listed(wanted), stat, errmsg)
  end function

  function listed(numbers) result(text)
    integer, intent(in) :: numbers(:)
    character(:), allocatable :: text
    character(22*size(numbers) + 1) :: buffer

    write (buffer, '(*(i0, :, ", "))') numbers
    text = "(" // trim(buffer) // ")"
  end function

  !> After a success, trims C's compressed rows to their entries and makes them count from 1.
  subroutine report_csr(status, starts, columns, values, stat, errmsg)
    integer(c_int), intent(in) :: status
    integer(c_int32_t), allocatable, intent(inout) :: starts(:), columns(:)
    real(c_double), allocatable, intent(inout) :: values(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (status == FDW_OK) then
      columns = columns(:starts(size(starts))) + 1_c_int32_t
      values = values(:size(columns))
      starts = starts + 1_c_int32_t
    end if
    call report(status, stat, errmsg)
  end subroutine

  subroutine report(status, stat, errmsg)
    integer(c_int), intent(in) :: status
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(kind=c_char), pointer :: letters(:)

    if (present(stat)) stat = status
    if (status == FDW_OK) return
    call c_f_pointer(c_last_error(), letters, [c_strlen(c_last_error())])
    call fail(int(status), transfer(letters, repeat(" ", size(letters))), stat, errmsg)
  end subroutine

  subroutine fail(status, message, stat, errmsg)
    integer, intent(in) :: status
    character(*), intent(in) :: message
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (.not. present(stat)) error stop "fdweights: " // message
    stat = status
    if (present(errmsg)) errmsg = message
  end subroutine

end module
