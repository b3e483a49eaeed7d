! The chain f = x'Ax/2 - load sum(x) with A = tridiag(-1, 2, -1), whose minimizer is a parabola.
module chain
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none

  type :: chain_data
    real(dp) :: load = 1
    integer :: products = 0, hessians = 0, lines = 0, fail_with = 0
  end type

contains

  pure function times_a(v)
    real(dp), intent(in) :: v(:)
    real(dp) :: times_a(size(v))
    times_a = 2 * v - eoshift(v, 1) - eoshift(v, -1)
  end function

  function data_of(context) result(data)
    class(*), intent(inout), target :: context
    type(chain_data), pointer :: data
    select type (context)
    type is (chain_data)
      data => context
    class default
      error stop "the context was lost"
    end select
  end function

  subroutine both(level, x, f, g, context, status)
    integer, intent(in) :: level
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: f, g(:)
    class(*), intent(inout) :: context
    integer, intent(inout) :: status
    type(chain_data), pointer :: data
    data => data_of(context)
    g = times_a(x) - data%load
    f = dot_product(x, g - data%load) / 2
    status = data%fail_with
  end subroutine

  subroutine objective(level, x, f, context, status)
    integer, intent(in) :: level
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: f
    class(*), intent(inout) :: context
    integer, intent(inout) :: status
    real(dp) :: g(size(x))
    call both(level, x, f, g, context, status)
  end subroutine

  subroutine gradient(level, x, g, context, status)
    integer, intent(in) :: level
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: g(:)
    class(*), intent(inout) :: context
    integer, intent(inout) :: status
    real(dp) :: f
    call both(level, x, f, g, context, status)
  end subroutine

  subroutine product(level, x, v, hv, context, status)
    integer, intent(in) :: level
    real(dp), intent(in) :: x(:), v(:)
    real(dp), intent(out) :: hv(:)
    class(*), intent(inout) :: context
    integer, intent(inout) :: status
    type(chain_data), pointer :: data
    data => data_of(context)
    data%products = data%products + 1
    hv = times_a(v)
  end subroutine

  ! For the stencil (-1, 0, 1), or the pattern of the lower triangle.
  subroutine entries(level, x, values, context, status)
    integer, intent(in) :: level
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    integer, intent(inout) :: status
    type(chain_data), pointer :: data
    data => data_of(context)
    data%hessians = data%hessians + 1
    values = -1
    if (size(values) == 3 * size(x)) values(2::3) = 2
    if (size(values) == 2 * size(x) - 1) values(1::2) = 2
  end subroutine

  subroutine stop_at_once(iteration, x, f, gradient_norm, context, status)
    integer, intent(in) :: iteration
    real(dp), intent(in) :: x(:), f, gradient_norm
    class(*), intent(inout) :: context
    integer, intent(inout) :: status
    if (iteration == 0 .and. abs(gradient_norm**2 - size(x)) < 1e-9_dp) status = 1
  end subroutine

  subroutine count_lines(line, context)
    character(*), intent(in) :: line
    class(*), intent(inout) :: context
    type(chain_data), pointer :: data
    data => data_of(context)
    if (len(line) > 0 .and. index(line, achar(0)) == 0) data%lines = data%lines + 1
  end subroutine
end module
