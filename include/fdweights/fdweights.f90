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
  public :: fdw_staggered, fdw_midpoints, fdw_dirichlet, fdw_neumann, fdw_robin, fdw_equation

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
  integer, parameter, public :: FDW_END_FIRST = 0, FDW_END_LAST = 1
  integer, parameter, public :: FDW_BLEND_Z = 0, FDW_BLEND_JIANG_SHU = 1
  integer, parameter, public :: FDW_SPEED_PHASE = 0, FDW_SPEED_GROUP = 1
  integer, parameter, public :: FDW_FIT_SPLINE = 0, FDW_FIT_LEAST_SQUARES = 1

  integer, parameter, public :: &
    FDW_SOLVER_AUTOMATIC = 0, &
    FDW_SOLVER_DIRECT = 1, &
    FDW_SOLVER_SEPARABLE = 2, &
    FDW_SOLVER_ITERATIVE = 3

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

  type, bind(c) :: c_stencil_design
    integer(c_int) :: closure, speed
    real(c_double) :: band, tolerance
    type(c_ptr) :: degree = c_null_ptr
  end type

  type, bind(c) :: c_filter_options
    integer(c_int) :: accuracy
    real(c_double) :: period
    type(c_ptr) :: norm = c_null_ptr
  end type

  type, bind(c) :: c_line
    type(c_ptr) :: nodes = c_null_ptr
    integer(c_size_t) :: count = 0
    real(c_double) :: spacing = 0
  end type

  type, bind(c) :: c_compact_options
    integer(c_int) :: width, accuracy, coupling, closure, closure_width, closure_coupling
    real(c_double) :: period
  end type

  type, bind(c) :: c_compact_info
    integer(c_size_t) :: size = 0, left_entries = 0, right_entries = 0
    integer(c_int) :: order = 0, accuracy = 0, inner_accuracy = 0
  end type

  type, bind(c) :: c_axis_info
    integer(c_size_t) :: rows = 0, columns = 0, width = 0
    integer(c_int) :: order = 0, accuracy = 0, inner_accuracy = 0, closure = 0
    real(c_double) :: period = 0
  end type

  type, bind(c) :: c_sparse_info
    integer(c_size_t) :: rows = 0, columns = 0, entries = 0
  end type

  type, bind(c) :: c_cloud_options
    integer(c_int) :: degree, width, fit
  end type

  type, bind(c) :: c_cloud_rows
    type(c_ptr) :: at = c_null_ptr
    integer(c_size_t) :: points = 0
    integer(c_int) :: layout = FDW_COLUMN_MAJOR
    integer(c_size_t) :: leading = 0, first = 0
    type(c_ptr) :: count = c_null_ptr
  end type

  type, bind(c) :: c_condition
    integer(c_size_t) :: axis = 0
    integer(c_int) :: end = 0
    real(c_double) :: coefficients(8) = 0, value = 0, offset = 0
  end type

  type, bind(c) :: c_axis
    integer(c_size_t) :: count = 0
    type(c_ptr) :: nodes = c_null_ptr, derivative = c_null_ptr
  end type

  type, bind(c) :: c_solve_options
    type(c_ptr) :: mean = c_null_ptr
    real(c_double) :: tolerance, imbalance
    type(c_ptr) :: report = c_null_ptr
  end type

  type, bind(c) :: c_weno_options
    integer(c_int) :: accuracy, blend
    real(c_double) :: period, epsilon
  end type

  !> A linear map along one dimension of an array, of any kind. It is a handle: assignment makes a
  !> second name for the same operator, and one call of destroy frees it.
  type, abstract, public :: fdw_axis_operator
    private
    type(c_ptr) :: handle = c_null_ptr ! as its own kind
    type(c_ptr) :: any_kind = c_null_ptr
  contains
    procedure :: destroy => axis_destroy, norm => axis_norm
    procedure :: rows => axis_rows, columns => axis_columns, width => axis_width
    procedure :: order => axis_order, accuracy => axis_accuracy
    procedure :: inner_accuracy => axis_inner_accuracy
    procedure, private :: axis_apply, axis_apply_complex
    generic :: apply => axis_apply, axis_apply_complex
  end type

  !> A derivative as one short stencil a row.
  type, extends(fdw_axis_operator), public :: fdw_stencil
  contains
    procedure :: create, create_uniform, create_diffusion, create_uniform_diffusion
    procedure :: create_filter, create_uniform_filter, create_cells
    procedure :: update, update_coefficient, csr
  end type

  !> A derivative g that solves the banded system A g = B f.
  type, extends(fdw_axis_operator), public :: fdw_compact
  contains
    procedure :: create => compact_create, create_uniform => compact_create_uniform
    procedure :: csr => compact_csr
  end type

  !> A derivative on FDW_GRID_FOURIER, by fast transforms.
  type, extends(fdw_axis_operator), public :: fdw_fourier
  contains
    procedure :: create => fourier_create
  end type

  !> A linear operator L on arrays of rank 1 to 3, applied without a matrix. It is a handle, as
  !> fdw_stencil is. It starts as zero and grows term by term, and it copies its parts.
  type, public :: fdw_operator
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create => operator_create, destroy => operator_destroy
    procedure :: add_identity, add_product, result_shape, csr => operator_csr
    procedure, private :: add_along, add_matrix, add_operator
    procedure, private :: multiply_double, multiply_float
    procedure, private :: apply_double, apply_float, apply_complex
    generic :: add => add_along, add_matrix, add_operator
    generic :: multiply => multiply_double, multiply_float
    generic :: apply => apply_double, apply_float, apply_complex
  end type

  !> A sparse matrix that the library holds. It is a handle.
  type, public :: fdw_sparse
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create => sparse_create, destroy => sparse_destroy
    procedure :: rows => sparse_rows, columns => sparse_columns
    procedure :: apply => sparse_apply, csr => sparse_csr
  end type

  !> Any nodes in one to three dimensions. It is a handle.
  type, public :: fdw_cloud
    private
    type(c_ptr) :: handle = c_null_ptr
    integer :: dimensions = 0
  contains
    procedure :: create => cloud_create, destroy => cloud_destroy
    procedure :: matrix => cloud_matrix, matrices => cloud_matrices
  end type

  !> One equation on one face, from fdw_dirichlet, fdw_neumann, fdw_robin or fdw_equation.
  type, public :: fdw_condition
    private
    type(c_condition) :: given = c_condition()
    integer :: dim = 0, terms = 0
  end type

  !> One dimension of a grid, and how its conditions take derivatives. It refers to its operator,
  !> which must last until the boundary has been made.
  type, public :: fdw_axis
    private
    type(c_axis) :: given = c_axis()
    real(c_double), allocatable :: nodes(:)
    logical :: lacks_operator = .false.
  end type

  interface fdw_axis
    module procedure axis_of_points, axis_of_operator, axis_of_nodes
  end interface

  !> Constraints on the values at a grid's nodes, each of which displaces the equation of one node.
  !> It is a handle.
  type, public :: fdw_boundary
    private
    type(c_ptr) :: handle = c_null_ptr
    integer, allocatable :: extents(:)
  contains
    procedure :: create => boundary_create, create_rows => boundary_create_rows
    procedure :: destroy => boundary_destroy, set_values, set_row_values, solve
    procedure, private :: impose_double, impose_float, factor_operator, factor_sparse
    generic :: impose => impose_double, impose_float
    generic :: factor => factor_operator, factor_sparse
  end type

  !> An operator that is ready for many solves with one boundary. It is a handle.
  type, public :: fdw_factors
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: destroy => factors_destroy
  end type

  !> What a solve found out, as in C.
  type, bind(c), public :: fdw_solve_report
    real(c_double) :: error = 0, defect = 0
    integer(c_int) :: solver = 0
    integer(c_size_t) :: steps = 0
  end type

  !> From cell averages to values at the cells' edges, without ringing at a jump. It is a handle.
  type, public :: fdw_weno
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create => weno_create, create_uniform => weno_create_uniform
    procedure :: destroy => weno_destroy, cells => weno_cells
    procedure, private :: weno_apply, weno_apply_float
    generic :: apply => weno_apply, weno_apply_float
  end type

  !> The first derivatives of a staggered grid, on its nodes or on `points` and `spacing`.
  interface fdw_staggered
    module procedure staggered_on_nodes, staggered_uniform
  end interface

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

    integer(c_int) function c_create(result, line, order, options, design) &
        bind(c, name="fdw_stencil_create_on")
      import
      type(c_ptr), intent(out) :: result
      type(c_line), intent(in) :: line
      integer(c_int), value :: order
      type(c_stencil_options), intent(in) :: options
      type(c_stencil_design), intent(in) :: design
    end function

    integer(c_int) function c_create_staggered(up, down, line, options, design) &
        bind(c, name="fdw_stencil_create_staggered")
      import
      type(c_ptr), intent(out) :: up, down
      type(c_line), intent(in) :: line
      type(c_stencil_options), intent(in) :: options
      type(c_stencil_design), intent(in) :: design
    end function

    integer(c_int) function c_midpoints(result, nodes, count, options) bind(c, name="fdw_midpoints")
      import
      real(c_double), intent(out) :: result(*)
      real(c_double), intent(in) :: nodes(*)
      integer(c_size_t), value :: count
      type(c_stencil_options), intent(in) :: options
    end function

    integer(c_int) function c_create_filter(result, line, strength, options) &
        bind(c, name="fdw_stencil_create_filter")
      import
      type(c_ptr), intent(out) :: result
      type(c_line), intent(in) :: line
      real(c_double), value :: strength
      type(c_filter_options), intent(in) :: options
    end function

    integer(c_int) function c_create_cells(result, edges, order, options) &
        bind(c, name="fdw_stencil_create_cells")
      import
      type(c_ptr), intent(out) :: result
      type(c_line), intent(in) :: edges
      integer(c_int), value :: order
      type(c_stencil_options), intent(in) :: options
    end function

    integer(c_int) function c_create_diffusion(result, line, coefficient, count, options) &
        bind(c, name="fdw_stencil_create_diffusion_on")
      import
      type(c_ptr), intent(out) :: result
      type(c_line), intent(in) :: line
      real(c_double), intent(in) :: coefficient(*)
      integer(c_size_t), value :: count
      type(c_stencil_options), intent(in) :: options
    end function

    integer(c_int) function c_update_coefficient(stencil, coefficient, count) &
        bind(c, name="fdw_stencil_update_coefficient")
      import
      type(c_ptr), value :: stencil
      real(c_double), intent(in) :: coefficient(*)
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

    integer(c_int) function c_compact_describe(compact, result) bind(c, name="fdw_compact_describe")
      import
      type(c_ptr), value :: compact
      type(c_compact_info), intent(inout) :: result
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

    type(c_ptr) function c_stencil_as_any(stencil) bind(c, name="fdw_stencil_as_axis_operator")
      import
      type(c_ptr), value :: stencil
    end function

    type(c_ptr) function c_compact_as_any(compact) bind(c, name="fdw_compact_as_axis_operator")
      import
      type(c_ptr), value :: compact
    end function

    integer(c_int) function c_create_fourier(result, count, order, period) &
        bind(c, name="fdw_axis_operator_create_fourier")
      import
      type(c_ptr), intent(out) :: result
      integer(c_size_t), value :: count
      integer(c_int), value :: order
      real(c_double), value :: period
    end function

    subroutine c_axis_destroy(d) bind(c, name="fdw_axis_operator_destroy")
      import
      type(c_ptr), value :: d
    end subroutine

    integer(c_int) function c_axis_describe(d, result) bind(c, name="fdw_axis_operator_describe")
      import
      type(c_ptr), value :: d
      type(c_axis_info), intent(inout) :: result
    end function

    integer(c_int) function c_axis_norm(d, result, count) bind(c, name="fdw_axis_operator_norm")
      import
      type(c_ptr), value :: d
      real(c_double), intent(out) :: result(*)
      integer(c_size_t), value :: count
    end function

    integer(c_int) function c_axis_apply(d, result, values, extents, axis) &
        bind(c, name="fdw_axis_operator_apply")
      import
      type(c_ptr), value :: d, result, values
      integer(c_size_t), intent(in) :: extents(3)
      integer(c_size_t), value :: axis
    end function

    integer(c_int) function c_axis_apply_complex(d, result, values, extents, axis) &
        bind(c, name="fdw_axis_operator_apply_complex")
      import
      type(c_ptr), value :: d, result, values
      integer(c_size_t), intent(in) :: extents(3)
      integer(c_size_t), value :: axis
    end function

    integer(c_int) function c_operator_create(result) bind(c, name="fdw_operator_create")
      import
      type(c_ptr), intent(out) :: result
    end function

    subroutine c_operator_destroy(op) bind(c, name="fdw_operator_destroy")
      import
      type(c_ptr), value :: op
    end subroutine

    integer(c_int) function c_add_along(op, factor, d, axis) bind(c, name="fdw_operator_add_along")
      import
      type(c_ptr), value :: op, d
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

    integer(c_int) function c_sparse_create(result, starts, columns, values, rows, count) &
        bind(c, name="fdw_sparse_create")
      import
      type(c_ptr), intent(out) :: result
      integer(c_int32_t), intent(in) :: starts(*), columns(*)
      real(c_double), intent(in) :: values(*)
      integer(c_size_t), value :: rows, count
    end function

    subroutine c_sparse_destroy(matrix) bind(c, name="fdw_sparse_destroy")
      import
      type(c_ptr), value :: matrix
    end subroutine

    integer(c_int) function c_sparse_describe(matrix, result) bind(c, name="fdw_sparse_describe")
      import
      type(c_ptr), value :: matrix
      type(c_sparse_info), intent(inout) :: result
    end function

    integer(c_int) function c_sparse_apply(matrix, result, values, count) &
        bind(c, name="fdw_sparse_apply")
      import
      type(c_ptr), value :: matrix
      real(c_double), intent(out) :: result(*)
      real(c_double), intent(in) :: values(*)
      integer(c_size_t), value :: count
    end function

    integer(c_int) function c_sparse_csr(matrix, starts, columns, values, capacity) &
        bind(c, name="fdw_sparse_csr")
      import
      type(c_ptr), value :: matrix
      integer(c_int32_t), intent(out) :: starts(*), columns(*)
      real(c_double), intent(out) :: values(*)
      integer(c_size_t), value :: capacity
    end function

    integer(c_int) function c_cloud_create(result, nodes, layout, leading, count, axes, options) &
        bind(c, name="fdw_cloud_create")
      import
      type(c_ptr), intent(out) :: result
      real(c_double), intent(in) :: nodes(*)
      integer(c_int), value :: layout
      integer(c_size_t), value :: leading, count, axes
      type(c_cloud_options), intent(in) :: options
    end function

    subroutine c_cloud_destroy(cloud) bind(c, name="fdw_cloud_destroy")
      import
      type(c_ptr), value :: cloud
    end subroutine

    integer(c_int) function c_cloud_matrices(cloud, results, derivatives, count, rows) &
        bind(c, name="fdw_cloud_matrices")
      import
      type(c_ptr), value :: cloud
      type(c_ptr), intent(out) :: results(*)
      type(c_ptr), intent(in) :: derivatives(*)
      integer(c_size_t), value :: count
      type(c_cloud_rows), intent(in) :: rows
    end function

    integer(c_int) function c_boundary_create(result, axes, dimensions, conditions, count) &
        bind(c, name="fdw_boundary_create")
      import
      type(c_ptr), intent(out) :: result
      type(c_axis), intent(in) :: axes(*)
      type(c_condition), intent(in) :: conditions(*)
      integer(c_size_t), value :: dimensions, count
    end function

    integer(c_int) function c_boundary_create_rows(result, nodes, b, g, count, extents) &
        bind(c, name="fdw_boundary_create_rows")
      import
      type(c_ptr), intent(out) :: result
      integer(c_size_t), intent(in) :: nodes(*), extents(3)
      type(c_ptr), value :: b
      real(c_double), intent(in) :: g(*)
      integer(c_size_t), value :: count
    end function

    subroutine c_boundary_destroy(boundary) bind(c, name="fdw_boundary_destroy")
      import
      type(c_ptr), value :: boundary
    end subroutine

    integer(c_int) function c_set_values(boundary, axis, end, equation, values, count) &
        bind(c, name="fdw_boundary_set_values")
      import
      type(c_ptr), value :: boundary, values
      integer(c_size_t), value :: axis, equation, count
      integer(c_int), value :: end
    end function

    integer(c_int) function c_set_row_values(boundary, g, count) &
        bind(c, name="fdw_boundary_set_row_values")
      import
      type(c_ptr), value :: boundary
      real(c_double), intent(in) :: g(*)
      integer(c_size_t), value :: count
    end function

    integer(c_int) function c_impose(boundary, u, extents) bind(c, name="fdw_boundary_impose")
      import
      type(c_ptr), value :: boundary, u
      integer(c_size_t), intent(in) :: extents(3)
    end function

    integer(c_int) function c_impose_float(boundary, u, extents) &
        bind(c, name="fdw_boundary_impose_float")
      import
      type(c_ptr), value :: boundary, u
      integer(c_size_t), intent(in) :: extents(3)
    end function

    integer(c_int) function c_factor(boundary, result, op, solver) &
        bind(c, name="fdw_boundary_factor")
      import
      type(c_ptr), value :: boundary, op
      type(c_ptr), intent(out) :: result
      integer(c_int), value :: solver
    end function

    integer(c_int) function c_factor_sparse(boundary, result, matrix, solver) &
        bind(c, name="fdw_boundary_factor_sparse")
      import
      type(c_ptr), value :: boundary, matrix
      type(c_ptr), intent(out) :: result
      integer(c_int), value :: solver
    end function

    subroutine c_factors_destroy(factors) bind(c, name="fdw_factors_destroy")
      import
      type(c_ptr), value :: factors
    end subroutine

    integer(c_int) function c_solve(boundary, result, factors, f, extents, options) &
        bind(c, name="fdw_boundary_solve")
      import
      type(c_ptr), value :: boundary, result, factors, f
      integer(c_size_t), intent(in) :: extents(3)
      type(c_solve_options), intent(in) :: options
    end function

    integer(c_int) function c_weno_create(result, edges, options) bind(c, name="fdw_weno_create")
      import
      type(c_ptr), intent(out) :: result
      type(c_line), intent(in) :: edges
      type(c_weno_options), intent(in) :: options
    end function

    subroutine c_weno_destroy(weno) bind(c, name="fdw_weno_destroy")
      import
      type(c_ptr), value :: weno
    end subroutine

    integer(c_int) function c_weno_cells(weno, result) bind(c, name="fdw_weno_cells")
      import
      type(c_ptr), value :: weno
      integer(c_size_t), intent(out) :: result
    end function

    integer(c_int) function c_weno_apply(weno, result, averages, extents, axis, edge) &
        bind(c, name="fdw_weno_apply")
      import
      type(c_ptr), value :: weno, result, averages
      integer(c_size_t), intent(in) :: extents(3)
      integer(c_size_t), value :: axis
      integer(c_int), value :: edge
    end function

    integer(c_int) function c_weno_apply_float(weno, result, averages, extents, axis, edge) &
        bind(c, name="fdw_weno_apply_float")
      import
      type(c_ptr), value :: weno, result, averages
      integer(c_size_t), intent(in) :: extents(3)
      integer(c_size_t), value :: axis
      integer(c_int), value :: edge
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

  ! ---- Any operator along one dimension ----

  subroutine axis_destroy(self)
    class(fdw_axis_operator), intent(inout) :: self

    call c_axis_destroy(self%any_kind)
    self%handle = c_null_ptr
    self%any_kind = c_null_ptr
  end subroutine

  !> Acts on an array of any rank along its dimension `dim`, by default the first.
  subroutine axis_apply(self, result, values, dim, stat, errmsg)
    class(fdw_axis_operator), intent(in) :: self
    real(c_double), intent(out), contiguous, target :: result(..)
    real(c_double), intent(in), contiguous, target :: values(..)
    integer, intent(in), optional :: dim
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: extents(3)

    if (absent(self%handle, stat, errmsg)) return
    if (unfit_along(given_or(dim, 1), shape(result), shape(values), self%rows(), self%columns(), &
      extents, stat, errmsg)) return
    call report(c_axis_apply(self%any_kind, c_loc(result), c_loc(values), extents, &
      1_c_size_t), stat, errmsg)
  end subroutine

  subroutine axis_apply_complex(self, result, values, dim, stat, errmsg)
    class(fdw_axis_operator), intent(in) :: self
    complex(c_double_complex), intent(out), contiguous, target :: result(..)
    complex(c_double_complex), intent(in), contiguous, target :: values(..)
    integer, intent(in), optional :: dim
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: extents(3)

    if (absent(self%handle, stat, errmsg)) return
    if (unfit_along(given_or(dim, 1), shape(result), shape(values), self%rows(), self%columns(), &
      extents, stat, errmsg)) return
    call report(c_axis_apply_complex(self%any_kind, c_loc(result), c_loc(values), extents, &
      1_c_size_t), stat, errmsg)
  end subroutine

  !> The diagonal of H, for an operator that sums by parts: a quadrature weight for each row.
  subroutine axis_norm(self, result, stat, errmsg)
    class(fdw_axis_operator), intent(in) :: self
    real(c_double), intent(out) :: result(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (absent(self%handle, stat, errmsg)) return
    call report(c_axis_norm(self%any_kind, result, length(result)), stat, errmsg)
  end subroutine

  integer function axis_rows(self)
    class(fdw_axis_operator), intent(in) :: self
    type(c_axis_info) :: info

    info = described(self)
    axis_rows = int(info%rows)
  end function

  integer function axis_columns(self)
    class(fdw_axis_operator), intent(in) :: self
    type(c_axis_info) :: info

    info = described(self)
    axis_columns = int(info%columns)
  end function

  integer function axis_width(self)
    class(fdw_axis_operator), intent(in) :: self
    type(c_axis_info) :: info

    info = described(self)
    axis_width = int(info%width)
  end function

  integer function axis_order(self)
    class(fdw_axis_operator), intent(in) :: self
    type(c_axis_info) :: info

    info = described(self)
    axis_order = int(info%order)
  end function

  integer function axis_accuracy(self)
    class(fdw_axis_operator), intent(in) :: self
    type(c_axis_info) :: info

    info = described(self)
    axis_accuracy = int(info%accuracy)
  end function

  integer function axis_inner_accuracy(self)
    class(fdw_axis_operator), intent(in) :: self
    type(c_axis_info) :: info

    info = described(self)
    axis_inner_accuracy = int(info%inner_accuracy)
  end function

  !> All zeros for a handle without an operator.
  type(c_axis_info) function described(self) result(info)
    class(fdw_axis_operator), intent(in) :: self

    if (c_axis_describe(self%any_kind, info) /= FDW_OK) info = c_axis_info()
  end function

  ! ---- Stencil operators ----

  !> Frees the operator that the handle had before. The options are those of fdw_stencil_options.
  !> With a degree, each row differentiates the polynomial that fits its `width` nodes best.
  subroutine create(self, nodes, order, width, accuracy, bias, at, period, rounding, stat, errmsg, &
      closure, degree)
    class(fdw_stencil), intent(inout) :: self
    real(c_double), intent(in), contiguous, target :: nodes(:)
    integer, intent(in) :: order
    integer, intent(in), optional :: width, accuracy, bias, rounding, closure, degree
    real(c_double), intent(in), optional :: period
    real(c_double), intent(in), optional :: at(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_stencil_options) :: options
    real(c_double), allocatable, target :: points(:)

    options = stencil_options(width, accuracy, bias, rounding, period)
    if (present(at)) options%at = address_of_copy(points, at)
    options%points = length(at)
    call create_on(self, stored(nodes), order, options, design(closure), degree, stat, errmsg)
  end subroutine

  !> On the nodes 0, spacing, 2 spacing and so on, which are never rounded or stored. A band or a
  !> tolerance designs the stencil for waves, as in fdw_stencil_design.
  subroutine create_uniform(self, points, spacing, order, width, accuracy, bias, period, closure, &
      stat, errmsg, degree, band, tolerance, speed)
    class(fdw_stencil), intent(inout) :: self
    integer, intent(in) :: points, order
    real(c_double), intent(in) :: spacing
    integer, intent(in), optional :: width, accuracy, bias, closure, degree, speed
    real(c_double), intent(in), optional :: period, band, tolerance
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call create_on(self, uniform(points, spacing), order, &
      stencil_options(width, accuracy, bias, period=period), &
      design(closure, band, tolerance, speed), degree, stat, errmsg)
  end subroutine

  subroutine create_on(self, line, order, options, wanted, degree, stat, errmsg)
    class(fdw_stencil), intent(inout) :: self
    type(c_line), intent(in) :: line
    integer, intent(in) :: order
    type(c_stencil_options), intent(in) :: options
    type(c_stencil_design), value :: wanted
    integer, intent(in), optional :: degree
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_int), target :: fitted

    fitted = as_c(degree)
    if (present(degree)) wanted%degree = c_loc(fitted)
    call self%destroy()
    call report(c_create(self%handle, line, as_c(order), options, wanted), stat, errmsg)
    self%any_kind = c_stencil_as_any(self%handle)
  end subroutine

  !> `up` goes from the nodes to the midpoints beyond them, and `down` back.
  subroutine staggered_on_nodes(up, down, nodes, width, accuracy, period, closure, stat, errmsg)
    type(fdw_stencil), intent(inout) :: up, down
    real(c_double), intent(in), contiguous, target :: nodes(:)
    integer, intent(in), optional :: width, accuracy, closure
    real(c_double), intent(in), optional :: period
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call staggered_on(up, down, stored(nodes), stencil_options(width, accuracy, period=period), &
      design(closure), stat, errmsg)
  end subroutine

  subroutine staggered_uniform(up, down, points, spacing, width, accuracy, period, closure, band, &
      tolerance, speed, stat, errmsg)
    type(fdw_stencil), intent(inout) :: up, down
    integer, intent(in) :: points
    real(c_double), intent(in) :: spacing
    integer, intent(in), optional :: width, accuracy, closure, speed
    real(c_double), intent(in), optional :: period, band, tolerance
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call staggered_on(up, down, uniform(points, spacing), &
      stencil_options(width, accuracy, period=period), design(closure, band, tolerance, speed), &
      stat, errmsg)
  end subroutine

  subroutine staggered_on(up, down, line, options, wanted, stat, errmsg)
    type(fdw_stencil), intent(inout) :: up, down
    type(c_line), intent(in) :: line
    type(c_stencil_options), intent(in) :: options
    type(c_stencil_design), intent(in) :: wanted
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call up%destroy()
    call down%destroy()
    call report(c_create_staggered(up%handle, down%handle, line, options, wanted), stat, errmsg)
    up%any_kind = c_stencil_as_any(up%handle)
    down%any_kind = c_stencil_as_any(down%handle)
  end subroutine

  !> Where that pair has its midpoints: one fewer than the nodes, or with a period as many.
  subroutine fdw_midpoints(result, nodes, width, accuracy, period, stat, errmsg)
    real(c_double), intent(out) :: result(:)
    real(c_double), intent(in) :: nodes(:)
    integer, intent(in), optional :: width, accuracy
    real(c_double), intent(in), optional :: period
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (misshapen("result", shape(result), shape(nodes) - merge(0, 1, periodic(period)), stat, &
      errmsg)) return
    call report(c_midpoints(result, nodes, length(nodes), &
      stencil_options(width, accuracy, period=period)), stat, errmsg)
  end subroutine

  !> Removes the fraction `strength` of the shortest wave, and never adds energy. The options are
  !> those of fdw_filter_options.
  subroutine create_filter(self, nodes, strength, accuracy, period, norm, stat, errmsg)
    class(fdw_stencil), intent(inout) :: self
    real(c_double), intent(in), contiguous, target :: nodes(:)
    real(c_double), intent(in) :: strength
    integer, intent(in), optional :: accuracy
    real(c_double), intent(in), optional :: period, norm(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call filter_on(self, stored(nodes), strength, accuracy, period, norm, stat, errmsg)
  end subroutine

  subroutine create_uniform_filter(self, points, spacing, strength, accuracy, period, norm, stat, &
      errmsg)
    class(fdw_stencil), intent(inout) :: self
    integer, intent(in) :: points
    real(c_double), intent(in) :: spacing, strength
    integer, intent(in), optional :: accuracy
    real(c_double), intent(in), optional :: period, norm(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call filter_on(self, uniform(points, spacing), strength, accuracy, period, norm, stat, errmsg)
  end subroutine

  subroutine filter_on(self, line, strength, accuracy, period, norm, stat, errmsg)
    class(fdw_stencil), intent(inout) :: self
    type(c_line), intent(in) :: line
    real(c_double), intent(in) :: strength
    integer, intent(in), optional :: accuracy
    real(c_double), intent(in), optional :: period, norm(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_filter_options) :: options
    real(c_double), allocatable, target :: weights(:)

    call self%destroy()
    options = c_filter_options(as_c(accuracy), or_zero(period))
    if (present(norm)) then
      if (misshapen("norm", shape(norm), [int(line%count)], stat, errmsg)) return
      options%norm = address_of_copy(weights, norm)
    end if
    call report(c_create_filter(self%handle, line, strength, options), stat, errmsg)
    self%any_kind = c_stencil_as_any(self%handle)
  end subroutine

  !> From the averages over cells to a derivative at their edges, or else at the points `at`.
  subroutine create_cells(self, edges, order, width, accuracy, bias, at, period, stat, errmsg)
    class(fdw_stencil), intent(inout) :: self
    real(c_double), intent(in), contiguous, target :: edges(:)
    integer, intent(in) :: order
    integer, intent(in), optional :: width, accuracy, bias
    real(c_double), intent(in), optional :: at(:), period
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_stencil_options) :: options
    real(c_double), allocatable, target :: points(:)

    options = stencil_options(width, accuracy, bias, period=period)
    if (present(at)) options%at = address_of_copy(points, at)
    options%points = length(at)
    call self%destroy()
    call report(c_create_cells(self%handle, stored(edges), as_c(order), options), stat, errmsg)
    self%any_kind = c_stencil_as_any(self%handle)
  end subroutine

  !> (a u')' for a coefficient a >= 0, at the nodes or at the midpoints between them. It always sums
  !> by parts.
  subroutine create_diffusion(self, nodes, coefficient, accuracy, period, rounding, stat, errmsg)
    class(fdw_stencil), intent(inout) :: self
    real(c_double), intent(in), contiguous, target :: nodes(:)
    real(c_double), intent(in) :: coefficient(:)
    integer, intent(in), optional :: accuracy, rounding
    real(c_double), intent(in), optional :: period
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    if (size(coefficient) /= size(nodes) + merge(1, -1, periodic(period))) then
      if (misshapen("coefficient", shape(coefficient), shape(nodes), stat, errmsg)) return
    end if
    call report(c_create_diffusion(self%handle, stored(nodes), coefficient, length(coefficient), &
      stencil_options(accuracy=accuracy, rounding=rounding, period=period)), stat, errmsg)
    self%any_kind = c_stencil_as_any(self%handle)
  end subroutine

  !> For a coefficient at the midpoints, give the number of nodes as `points`.
  subroutine create_uniform_diffusion(self, spacing, coefficient, accuracy, period, stat, errmsg, &
      points)
    class(fdw_stencil), intent(inout) :: self
    real(c_double), intent(in) :: spacing, coefficient(:)
    integer, intent(in), optional :: accuracy, points
    real(c_double), intent(in), optional :: period
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    call report(c_create_diffusion(self%handle, &
      uniform(given_or(points, size(coefficient)), spacing), coefficient, length(coefficient), &
      stencil_options(accuracy=accuracy, period=period)), stat, errmsg)
    self%any_kind = c_stencil_as_any(self%handle)
  end subroutine

  !> A new coefficient for a diffusion operator, for the cost of a few applications.
  subroutine update_coefficient(self, coefficient, stat, errmsg)
    class(fdw_stencil), intent(inout) :: self
    real(c_double), intent(in) :: coefficient(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call report(c_update_coefficient(self%handle, coefficient, length(coefficient)), stat, errmsg)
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

  type(c_stencil_options) function stencil_options(width, accuracy, bias, rounding, period)
    integer, intent(in), optional :: width, accuracy, bias, rounding
    real(c_double), intent(in), optional :: period

    stencil_options = c_stencil_options(as_c(width), as_c(accuracy), as_c(bias), as_c(rounding), &
      or_zero(period))
  end function

  type(c_stencil_design) function design(closure, band, tolerance, speed)
    integer, intent(in), optional :: closure, speed
    real(c_double), intent(in), optional :: band, tolerance

    design = c_stencil_design(as_c(closure), as_c(speed), or_zero(band), or_zero(tolerance))
  end function

  ! ---- Compact and Fourier operators ----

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
    self%any_kind = c_compact_as_any(self%handle)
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
    self%any_kind = c_compact_as_any(self%handle)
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
    status = c_compact_describe(self%handle, info)
    entries = merge(info%left_entries, info%right_entries, side == FDW_SIDE_LEFT)
    allocate (starts(info%size + 1), columns(entries), values(entries))
    status = c_compact_csr(self%handle, starts, columns, values, entries, as_c(side))
    call report_csr(status, starts, columns, values, stat, errmsg)
  end subroutine

  !> The period is 2 pi by default.
  subroutine fourier_create(self, points, order, period, stat, errmsg)
    class(fdw_fourier), intent(inout) :: self
    integer, intent(in) :: points, order
    real(c_double), intent(in), optional :: period
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    call report(c_create_fourier(self%handle, int(points, c_size_t), as_c(order), &
      or_zero(period)), stat, errmsg)
    self%any_kind = self%handle
  end subroutine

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
  subroutine add_along(self, d, dim, factor, stat, errmsg)
    class(fdw_operator), intent(inout) :: self
    class(fdw_axis_operator), intent(in) :: d
    integer, intent(in) :: dim
    real(c_double), intent(in), optional :: factor
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (absent(self%handle, stat, errmsg)) return
    if (absent(d%handle, stat, errmsg)) return
    if (no_dimension(dim, stat, errmsg)) return
    call report(c_add_along(self%handle, or_one(factor), d%any_kind, dim - 1_c_size_t), stat, &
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

    if (no_grid(self%handle, shape(coefficient), stat, errmsg)) return
    call report(c_multiply_double(self%handle, c_loc(coefficient), padded(shape(coefficient))), &
      stat, errmsg)
  end subroutine

  subroutine multiply_float(self, coefficient, stat, errmsg)
    class(fdw_operator), intent(inout) :: self
    real(c_float), intent(in), contiguous, target :: coefficient(..)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (no_grid(self%handle, shape(coefficient), stat, errmsg)) return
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

  ! ---- Sparse matrices, and scattered nodes ----

  !> From compressed sparse rows that count from 1, for a matrix with `count` columns.
  subroutine sparse_create(self, starts, columns, values, count, stat, errmsg)
    class(fdw_sparse), intent(inout) :: self
    integer(c_int32_t), intent(in) :: starts(:), columns(:)
    real(c_double), intent(in) :: values(:)
    integer, intent(in) :: count
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    if (misshapen("starts", shape(starts), max(shape(starts), 1), stat, errmsg)) return
    if (misshapen("columns", shape(columns), [starts(size(starts)) - 1], stat, errmsg)) return
    if (misshapen("values", shape(values), shape(columns), stat, errmsg)) return
    call report(c_sparse_create(self%handle, starts - 1_c_int32_t, columns - 1_c_int32_t, values, &
      size(starts, kind=c_size_t) - 1, int(count, c_size_t)), stat, errmsg)
  end subroutine

  subroutine sparse_destroy(self)
    class(fdw_sparse), intent(inout) :: self

    call c_sparse_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  integer function sparse_rows(self)
    class(fdw_sparse), intent(in) :: self
    type(c_sparse_info) :: info

    if (c_sparse_describe(self%handle, info) /= FDW_OK) info = c_sparse_info()
    sparse_rows = int(info%rows)
  end function

  integer function sparse_columns(self)
    class(fdw_sparse), intent(in) :: self
    type(c_sparse_info) :: info

    if (c_sparse_describe(self%handle, info) /= FDW_OK) info = c_sparse_info()
    sparse_columns = int(info%columns)
  end function

  !> From one value for each column to one result for each row.
  subroutine sparse_apply(self, result, values, stat, errmsg)
    class(fdw_sparse), intent(in) :: self
    real(c_double), intent(out) :: result(:)
    real(c_double), intent(in) :: values(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (absent(self%handle, stat, errmsg)) return
    if (misshapen("result", shape(result), [self%rows()], stat, errmsg)) return
    call report(c_sparse_apply(self%handle, result, values, length(values)), stat, errmsg)
  end subroutine

  !> Its compressed sparse rows, which count from 1.
  subroutine sparse_csr(self, starts, columns, values, stat, errmsg)
    class(fdw_sparse), intent(in) :: self
    integer(c_int32_t), allocatable, intent(out) :: starts(:), columns(:)
    real(c_double), allocatable, intent(out) :: values(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_sparse_info) :: info
    integer(c_int) :: status

    if (absent(self%handle, stat, errmsg)) return
    status = c_sparse_describe(self%handle, info)
    allocate (starts(info%rows + 1), columns(info%entries), values(info%entries))
    status = c_sparse_csr(self%handle, starts, columns, values, info%entries)
    call report_csr(status, starts, columns, values, stat, errmsg)
  end subroutine

  !> nodes(i, :) holds the coordinates of node i. The options are those of fdw_cloud_options.
  subroutine cloud_create(self, nodes, degree, width, fit, stat, errmsg)
    class(fdw_cloud), intent(inout) :: self
    real(c_double), intent(in) :: nodes(:, :)
    integer, intent(in), optional :: degree, width, fit
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    self%dimensions = size(nodes, 2)
    call report(c_cloud_create(self%handle, nodes, FDW_COLUMN_MAJOR, size(nodes, 1, c_size_t), &
      size(nodes, 1, c_size_t), size(nodes, 2, c_size_t), &
      c_cloud_options(as_c(degree), as_c(width), as_c(fit))), stat, errmsg)
  end subroutine

  subroutine cloud_destroy(self)
    class(fdw_cloud), intent(inout) :: self

    call c_cloud_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  !> The matrix of a derivative such as "xx + yy", with a row for each node, or else for each row of
  !> `at`. It keeps rows `first` to `last`, by default all.
  subroutine cloud_matrix(self, result, derivative, at, first, last, stat, errmsg)
    class(fdw_cloud), intent(in) :: self
    type(fdw_sparse), intent(inout) :: result
    character(*), intent(in) :: derivative
    real(c_double), intent(in), optional :: at(:, :)
    integer, intent(in), optional :: first, last
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(fdw_sparse) :: results(1)

    call result%destroy()
    call self%matrices(results, [derivative], at, first, last, stat, errmsg)
    result = results(1)
  end subroutine

  !> The same for several derivatives, which share their factorisations.
  subroutine cloud_matrices(self, results, derivatives, at, first, last, stat, errmsg)
    class(fdw_cloud), intent(in) :: self
    type(fdw_sparse), intent(inout) :: results(:)
    character(*), intent(in) :: derivatives(:)
    real(c_double), intent(in), optional :: at(:, :)
    integer, intent(in), optional :: first, last
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    character(kind=c_char), target :: texts(len(derivatives) + 1, size(derivatives))
    type(c_ptr) :: starts(size(derivatives)), made(size(derivatives))
    real(c_double), allocatable, target :: points(:)
    integer(c_size_t), target :: count
    type(c_cloud_rows) :: rows
    integer :: k

    if (absent(self%handle, stat, errmsg)) return
    if (misshapen("results", shape(results), shape(derivatives), stat, errmsg)) return
    if (present(at)) then
      if (misshapen("at", shape(at), [size(at, 1), self%dimensions], stat, errmsg)) return
      rows = c_cloud_rows(points=size(at, 1), leading=size(at, 1))
      rows%at = address_of_copy(points, [at])
    end if
    rows%first = given_or(first, 1) - 1
    count = given_or(last, int(rows%first)) - rows%first
    if (present(last)) rows%count = c_loc(count)
    if (rows%first < 0 .or. count < 0) then
      call fail(FDW_INVALID_ARGUMENT, "first and last are " // &
        listed(int([rows%first + 1, rows%first + count])) // "; they ascend from 1", stat, errmsg)
      return
    end if
    do k = 1, size(derivatives)
      call results(k)%destroy()
      texts(:, k) = transfer(derivatives(k) // c_null_char, texts(:, k))
      starts(k) = c_loc(texts(1, k))
    end do
    call report(c_cloud_matrices(self%handle, made, starts, size(made, kind=c_size_t), rows), &
      stat, errmsg)
    results%handle = made
  end subroutine

  ! ---- Boundary conditions, and solves ----

  !> coefficients(1) u + coefficients(2) u' + ... = value, by default 0, at one end of the dimension
  !> `dim`. Derivatives are along that dimension. The wall is at the end node's x + offset.
  type(fdw_condition) function fdw_equation(dim, end, coefficients, value, offset) result(made)
    integer, intent(in) :: dim, end
    real(c_double), intent(in) :: coefficients(:)
    real(c_double), intent(in), optional :: value, offset
    integer :: kept

    made = fdw_condition(c_condition(dim - 1, as_c(end), 0, or_zero(value), or_zero(offset)), dim, &
      size(coefficients))
    kept = min(made%terms, size(made%given%coefficients))
    made%given%coefficients(:kept) = coefficients(:kept)
  end function

  !> u = value.
  type(fdw_condition) function fdw_dirichlet(dim, end, value, offset)
    integer, intent(in) :: dim, end
    real(c_double), intent(in), optional :: value, offset

    fdw_dirichlet = fdw_equation(dim, end, [1.0_c_double], value, offset)
  end function

  !> u' = value.
  type(fdw_condition) function fdw_neumann(dim, end, value, offset)
    integer, intent(in) :: dim, end
    real(c_double), intent(in), optional :: value, offset

    fdw_neumann = fdw_equation(dim, end, [0.0_c_double, 1.0_c_double], value, offset)
  end function

  !> a u + b u' = value.
  type(fdw_condition) function fdw_robin(dim, end, a, b, value, offset)
    integer, intent(in) :: dim, end
    real(c_double), intent(in) :: a, b
    real(c_double), intent(in), optional :: value, offset

    fdw_robin = fdw_equation(dim, end, [a, b], value, offset)
  end function

  !> For conditions that take no derivative, or for none.
  type(fdw_axis) function axis_of_points(points) result(axis)
    integer, intent(in) :: points

    axis%given%count = points
  end function

  !> For conditions on the end nodes that take no other derivative than this one.
  type(fdw_axis) function axis_of_operator(derivative) result(axis)
    class(fdw_axis_operator), intent(in) :: derivative

    axis%given = c_axis(derivative%columns(), derivative=derivative%any_kind)
    axis%lacks_operator = .not. c_associated(derivative%any_kind)
  end function

  !> For any conditions. Without an operator, they use the polynomial through every node.
  type(fdw_axis) function axis_of_nodes(nodes, derivative) result(axis)
    real(c_double), intent(in) :: nodes(:)
    class(fdw_axis_operator), intent(in), optional :: derivative

    if (present(derivative)) axis = axis_of_operator(derivative)
    axis%given%count = size(nodes)
    if (size(nodes) > 0) axis%nodes = nodes
  end function

  !> Conditions on the faces of a grid, with an axis for each of its dimensions.
  subroutine boundary_create(self, conditions, x, y, z, stat, errmsg)
    class(fdw_boundary), intent(inout) :: self
    type(fdw_condition), intent(in) :: conditions(:)
    type(fdw_axis), intent(in), target :: x
    type(fdw_axis), intent(in), target, optional :: y, z
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_axis) :: axes(3)
    type(c_condition) :: given(size(conditions))
    integer :: k, dimensions

    call self%destroy()
    do k = 1, size(conditions)
      if (no_dimension(conditions(k)%dim, stat, errmsg)) return
      given(k) = conditions(k)%given
      if (misshapen("coefficients", [conditions(k)%terms], &
        [min(conditions(k)%terms, size(given(k)%coefficients))], stat, errmsg)) return
    end do
    dimensions = merge(3, merge(2, 1, present(y)), present(z))
    axes%count = 1
    if (unusable(x, axes(1))) return
    if (unusable(y, axes(2))) return
    if (unusable(z, axes(3))) return
    self%extents = int(axes(:dimensions)%count)
    call report(c_boundary_create(self%handle, axes, int(dimensions, c_size_t), given, &
      size(given, kind=c_size_t)), stat, errmsg)

  contains

    logical function unusable(axis, converted)
      type(fdw_axis), intent(in), target, optional :: axis
      type(c_axis), intent(inout) :: converted

      unusable = .false.
      if (.not. present(axis)) return
      if (axis%lacks_operator) unusable = absent(c_null_ptr, stat, errmsg)
      converted = axis%given
      if (allocated(axis%nodes)) converted%nodes = c_loc(axis%nodes)
    end function

  end subroutine

  !> The general form: row k of b u = g displaces the equation of nodes(k), which counts from 1. The
  !> data have the shape `extents`, and by default are vectors.
  subroutine boundary_create_rows(self, nodes, b, g, extents, stat, errmsg)
    class(fdw_boundary), intent(inout) :: self
    integer, intent(in) :: nodes(:)
    class(fdw_sparse), intent(in) :: b
    real(c_double), intent(in) :: g(:)
    integer, intent(in), optional :: extents(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    self%extents = [b%columns()]
    if (present(extents)) self%extents = extents
    if (no_grid(b%handle, self%extents, stat, errmsg)) return
    if (misshapen("g", shape(g), shape(nodes), stat, errmsg)) return
    if (below_one("node", minval(nodes), stat, errmsg)) return
    call report(c_boundary_create_rows(self%handle, nodes - 1_c_size_t, b%handle, g, length(g), &
      padded(self%extents)), stat, errmsg)
  end subroutine

  subroutine boundary_destroy(self)
    class(fdw_boundary), intent(inout) :: self

    call c_boundary_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  !> New values for one end's first equation, or else for the one given: a number, a vector, or an
  !> array in the shape of the face or of the grid. Factors made before stay valid.
  subroutine set_values(self, dim, end, values, equation, stat, errmsg)
    class(fdw_boundary), intent(inout) :: self
    integer, intent(in) :: dim, end
    real(c_double), intent(in), contiguous, target :: values(..)
    integer, intent(in), optional :: equation
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer :: k

    if (absent(self%handle, stat, errmsg)) return
    if (no_dimension(dim, stat, errmsg)) return
    if (below_one("equation", given_or(equation, 1), stat, errmsg)) return
    if (rank(values) > 1 .and. rank(values) < size(self%extents)) then
      if (misshapen("values", shape(values), pack(self%extents, [(k /= dim, k=1, 3)]), stat, &
        errmsg)) return
    else if (rank(values) > 1) then
      if (misshapen("values", shape(values), self%extents, stat, errmsg)) return
    end if
    call report(c_set_values(self%handle, dim - 1_c_size_t, as_c(end), &
      given_or(equation, 1) - 1_c_size_t, c_loc(values), size(values, kind=c_size_t)), stat, errmsg)
  end subroutine

  !> A new g for a boundary that was made from rows.
  subroutine set_row_values(self, g, stat, errmsg)
    class(fdw_boundary), intent(inout) :: self
    real(c_double), intent(in) :: g(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (absent(self%handle, stat, errmsg)) return
    call report(c_set_row_values(self%handle, g, length(g)), stat, errmsg)
  end subroutine

  !> Overwrites the boundary nodes of u, so that it meets the conditions.
  subroutine impose_double(self, u, stat, errmsg)
    class(fdw_boundary), intent(in) :: self
    real(c_double), intent(inout), contiguous, target :: u(..)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (no_grid(self%handle, shape(u), stat, errmsg)) return
    call report(c_impose(self%handle, c_loc(u), padded(shape(u))), stat, errmsg)
  end subroutine

  subroutine impose_float(self, u, stat, errmsg)
    class(fdw_boundary), intent(in) :: self
    real(c_float), intent(inout), contiguous, target :: u(..)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    if (no_grid(self%handle, shape(u), stat, errmsg)) return
    call report(c_impose_float(self%handle, c_loc(u), padded(shape(u))), stat, errmsg)
  end subroutine

  !> Does the costly part of solving a u = f, once.
  subroutine factor_operator(self, factors, a, solver, stat, errmsg)
    class(fdw_boundary), intent(in) :: self
    type(fdw_factors), intent(inout) :: factors
    class(fdw_operator), intent(in) :: a
    integer, intent(in), optional :: solver
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call factors%destroy()
    if (absent(self%handle, stat, errmsg)) return
    if (absent(a%handle, stat, errmsg)) return
    call report(c_factor(self%handle, factors%handle, a%handle, as_c(solver)), stat, errmsg)
  end subroutine

  subroutine factor_sparse(self, factors, a, solver, stat, errmsg)
    class(fdw_boundary), intent(in) :: self
    type(fdw_factors), intent(inout) :: factors
    class(fdw_sparse), intent(in) :: a
    integer, intent(in), optional :: solver
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call factors%destroy()
    if (absent(self%handle, stat, errmsg)) return
    if (absent(a%handle, stat, errmsg)) return
    call report(c_factor_sparse(self%handle, factors%handle, a%handle, as_c(solver)), stat, errmsg)
  end subroutine

  subroutine factors_destroy(self)
    class(fdw_factors), intent(inout) :: self

    call c_factors_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  !> Finds the u that meets the conditions, and a u = f at the other nodes. The options are those of
  !> fdw_solve_options, and `found` is its report.
  subroutine solve(self, result, factors, f, mean, tolerance, imbalance, found, stat, errmsg)
    class(fdw_boundary), intent(in) :: self
    real(c_double), intent(out), contiguous, target :: result(..)
    type(fdw_factors), intent(in) :: factors
    real(c_double), intent(in), contiguous, target :: f(..)
    real(c_double), intent(in), optional, target :: mean
    real(c_double), intent(in), optional :: tolerance, imbalance
    type(fdw_solve_report), intent(out), optional, target :: found
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_solve_options) :: options

    if (no_grid(self%handle, shape(f), stat, errmsg)) return
    if (misshapen("result", shape(result), shape(f), stat, errmsg)) return
    if (.not. c_associated(factors%handle)) then
      call fail(FDW_INVALID_ARGUMENT, "there are no factors; call factor", stat, errmsg)
      return
    end if
    options = c_solve_options(tolerance=or_zero(tolerance), imbalance=or_zero(imbalance))
    if (present(mean)) options%mean = c_loc(mean)
    if (present(found)) options%report = c_loc(found)
    call report(c_solve(self%handle, c_loc(result), factors%handle, c_loc(f), padded(shape(f)), &
      options), stat, errmsg)
  end subroutine

  ! ---- WENO ----

  !> For the cells between these edges. The options are those of fdw_weno_options.
  subroutine weno_create(self, edges, accuracy, period, blend, epsilon, stat, errmsg)
    class(fdw_weno), intent(inout) :: self
    real(c_double), intent(in), contiguous, target :: edges(:)
    integer, intent(in), optional :: accuracy, blend
    real(c_double), intent(in), optional :: period, epsilon
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    call report(c_weno_create(self%handle, stored(edges), &
      c_weno_options(as_c(accuracy), as_c(blend), or_zero(period), or_zero(epsilon))), stat, errmsg)
  end subroutine

  !> For evenly spaced edges: n + 1 points make n cells.
  subroutine weno_create_uniform(self, points, spacing, accuracy, period, blend, epsilon, stat, &
      errmsg)
    class(fdw_weno), intent(inout) :: self
    integer, intent(in) :: points
    real(c_double), intent(in) :: spacing
    integer, intent(in), optional :: accuracy, blend
    real(c_double), intent(in), optional :: period, epsilon
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    call self%destroy()
    call report(c_weno_create(self%handle, uniform(points, spacing), &
      c_weno_options(as_c(accuracy), as_c(blend), or_zero(period), or_zero(epsilon))), stat, errmsg)
  end subroutine

  subroutine weno_destroy(self)
    class(fdw_weno), intent(inout) :: self

    call c_weno_destroy(self%handle)
    self%handle = c_null_ptr
  end subroutine

  integer function weno_cells(self)
    class(fdw_weno), intent(in) :: self
    integer(c_size_t) :: cells

    if (c_weno_cells(self%handle, cells) /= FDW_OK) cells = 0
    weno_cells = int(cells)
  end function

  !> The value at one edge of each cell, by default FDW_END_LAST, along the dimension `dim`.
  subroutine weno_apply(self, result, averages, dim, edge, stat, errmsg)
    class(fdw_weno), intent(in) :: self
    real(c_double), intent(out), contiguous, target :: result(..)
    real(c_double), intent(in), contiguous, target :: averages(..)
    integer, intent(in), optional :: dim, edge
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: extents(3)

    if (absent(self%handle, stat, errmsg)) return
    if (unfit_along(given_or(dim, 1), shape(result), shape(averages), self%cells(), self%cells(), &
      extents, stat, errmsg)) return
    call report(c_weno_apply(self%handle, c_loc(result), c_loc(averages), extents, &
      1_c_size_t, as_c(given_or(edge, FDW_END_LAST))), stat, errmsg)
  end subroutine

  subroutine weno_apply_float(self, result, averages, dim, edge, stat, errmsg)
    class(fdw_weno), intent(in) :: self
    real(c_float), intent(out), contiguous, target :: result(..)
    real(c_float), intent(in), contiguous, target :: averages(..)
    integer, intent(in), optional :: dim, edge
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    integer(c_size_t) :: extents(3)

    if (absent(self%handle, stat, errmsg)) return
    if (unfit_along(given_or(dim, 1), shape(result), shape(averages), self%cells(), self%cells(), &
      extents, stat, errmsg)) return
    call report(c_weno_apply_float(self%handle, c_loc(result), c_loc(averages), extents, &
      1_c_size_t, as_c(given_or(edge, FDW_END_LAST))), stat, errmsg)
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

  logical function below_one(name, number, stat, errmsg)
    character(*), intent(in) :: name
    integer, intent(in) :: number
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    below_one = number < 1
    if (below_one) call fail(FDW_INVALID_ARGUMENT, "there is no " // name // " " // &
      listed([number]) // "; they count from 1", stat, errmsg)
  end function

  logical function no_grid(handle, extents, stat, errmsg)
    type(c_ptr), intent(in) :: handle
    integer, intent(in) :: extents(:)
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    no_grid = .true.
    if (absent(handle, stat, errmsg)) return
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
    if (no_grid(self%handle, extents, stat, errmsg)) return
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

  !> Whether C takes this for a period, as it does all but zero.
  logical function periodic(period)
    real(c_double), intent(in), optional :: period

    periodic = .not. abs(or_zero(period)) <= 0
  end function

  !> The copy has one more entry, since an empty array has no address.
  type(c_ptr) function address_of_copy(copy, values)
    real(c_double), allocatable, intent(out), target :: copy(:)
    real(c_double), intent(in) :: values(:)

    allocate (copy, source=[values, 0.0_c_double])
    address_of_copy = c_loc(copy)
  end function

  !> The line points into `nodes`, which must outlive it.
  type(c_line) function stored(nodes)
    real(c_double), intent(in), contiguous, target :: nodes(:)
    real(c_double), save, target :: none = 0 ! an empty array has no address

    stored = c_line(c_loc(none), length(nodes))
    if (size(nodes) > 0) stored%nodes = c_loc(nodes)
  end function

  type(c_line) function uniform(points, spacing)
    integer, intent(in) :: points
    real(c_double), intent(in) :: spacing

    uniform = c_line(count=int(points, c_size_t), spacing=spacing)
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
