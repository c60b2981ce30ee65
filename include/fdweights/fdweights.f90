! The Fortran interface (Fortran 2018), over fdweights.h.
!
! Sizes come from the arrays. As with `allocate`, a failure sets `stat` and `errmsg`, or stops the
! program with the message if `stat` is absent. Positions in messages count from 0.
module fdweights
  use, intrinsic :: iso_c_binding
  implicit none
  private

  public :: fdw_grid_nodes, fdw_weights, fdw_weights_up_to, fdw_diffmat, fdw_fourier_diffmat

  integer, parameter, public :: &
    FDW_OK = 0, &
    FDW_INVALID_ARGUMENT = 1, &
    FDW_NOT_FINITE = 2, &
    FDW_DUPLICATE_NODES = 3, &
    FDW_TOO_FEW_NODES = 4, &
    FDW_OUT_OF_RANGE = 5, &
    FDW_LIMIT_EXCEEDED = 6, &
    FDW_SHAPE_MISMATCH = 7, &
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
    FDW_METHOD_HYBRID = 5

  integer, parameter, public :: FDW_ROUNDING_STANDARD = 0, FDW_ROUNDING_CORRECT = 1

  integer(c_int), parameter :: FDW_COLUMN_MAJOR = 0

  type, bind(c) :: c_options
    integer(c_int) :: method, rounding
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

  !> A derivative as one short stencil a row. It is a handle: assignment makes a second name for the
  !> same operator, and one call of destroy frees it.
  type, public :: fdw_stencil
    private
    type(c_ptr) :: handle = c_null_ptr
  contains
    procedure :: create, destroy, update, apply, csr
    procedure :: rows => stencil_rows, columns => stencil_columns, width => stencil_width
    procedure :: order => stencil_order, accuracy => stencil_accuracy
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

    integer(c_int) function c_create(result, nodes, count, order, options) &
        bind(c, name="fdw_stencil_create")
      import
      type(c_ptr), intent(out) :: result
      real(c_double), intent(in) :: nodes(*)
      integer(c_size_t), value :: count
      integer(c_int), value :: order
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

  !> Frees the operator that the handle had before. The options are those of fdw_stencil_options.
  subroutine create(self, nodes, order, width, accuracy, bias, at, period, rounding, stat, errmsg)
    class(fdw_stencil), intent(inout) :: self
    real(c_double), intent(in) :: nodes(:)
    integer, intent(in) :: order
    integer, intent(in), optional :: width, accuracy, bias, rounding
    real(c_double), intent(in), optional :: at(:), period
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg
    type(c_stencil_options) :: options
    real(c_double), allocatable, target :: points(:)

    options = c_stencil_options(as_c(width), as_c(accuracy), as_c(bias), as_c(rounding), &
      or_zero(period))
    if (present(at)) then
      allocate (points, source=[at, 0.0_c_double]) ! an empty array has no address
      options%at = c_loc(points)
      options%points = length(at)
    end if
    call self%destroy()
    call report(c_create(self%handle, nodes, length(nodes), as_c(order), options), stat, errmsg)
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
    integer :: d, wanted(rank(values))
    integer(c_size_t) :: extents(3)

    if (absent(self, stat, errmsg)) return
    d = given_or(dim, 1)
    if (d < 1 .or. d > rank(values)) then
      call fail(FDW_INVALID_ARGUMENT, "values of shape " // listed(shape(values)) // &
        " have no dimension " // listed([d]) // "; dim counts from 1", stat, errmsg)
      return
    end if
    wanted = shape(values)
    wanted(d) = self%columns()
    if (misshapen("values", shape(values), wanted, stat, errmsg)) return
    extents = [product(int(wanted(:d - 1), c_size_t)), int(wanted(d), c_size_t), &
      product(int(wanted(d + 1:), c_size_t))]
    wanted(d) = self%rows()
    if (misshapen("result", shape(result), wanted, stat, errmsg)) return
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

    if (absent(self, stat, errmsg)) return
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
    if (status == FDW_OK) then
      columns = columns(:starts(rows + 1)) + 1_c_int32_t
      values = values(:starts(rows + 1))
      starts = starts + 1_c_int32_t
    end if
    call report(status, stat, errmsg)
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

  !> All zeros for a handle without an operator.
  type(c_stencil_info) function described(self) result(info)
    class(fdw_stencil), intent(in) :: self

    if (c_describe(self%handle, info) /= FDW_OK) info = c_stencil_info()
  end function

  logical function absent(self, stat, errmsg)
    class(fdw_stencil), intent(in) :: self
    integer, intent(out), optional :: stat
    character(*), intent(inout), optional :: errmsg

    absent = .not. c_associated(self%handle)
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

    options_of = c_options(as_c(given_or(method, int(FDW_METHOD_HYBRID))), as_c(rounding))
  end function

  real(c_double) function or_zero(number)
    real(c_double), intent(in), optional :: number

    or_zero = 0
    if (present(number)) or_zero = number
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
