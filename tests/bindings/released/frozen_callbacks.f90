! The callbacks of frozen.f90. Never edit it: if it fails to compile, the module has broken its users.
! A chain of unit springs, fixed at its low end and pulled by a unit force at its free one: x(i) = i.
module frozen_callbacks
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none

contains

  subroutine objective(level, x, f, context, status)
    integer, intent(in) :: level
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: f
    class(*), intent(inout) :: context
    integer, intent(inout) :: status
    f = sum((x - eoshift(x, -1))**2) / 2 - x(size(x))
  end subroutine

  subroutine gradient(level, x, g, context, status)
    integer, intent(in) :: level
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: g(:)
    class(*), intent(inout) :: context
    integer, intent(inout) :: status
    call hessian_vector(level, x, x, g, context, status)
    g(size(g)) = g(size(g)) - 1
  end subroutine

  subroutine objective_gradient(level, x, f, g, context, status)
    integer, intent(in) :: level
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: f, g(:)
    class(*), intent(inout) :: context
    integer, intent(inout) :: status
    call objective(level, x, f, context, status)
    call gradient(level, x, g, context, status)
  end subroutine

  subroutine hessian_vector(level, x, v, hv, context, status)
    integer, intent(in) :: level
    real(dp), intent(in) :: x(:), v(:)
    real(dp), intent(out) :: hv(:)
    class(*), intent(inout) :: context
    integer, intent(inout) :: status
    hv = 2 * v - eoshift(v, -1) - eoshift(v, 1, v(size(v)))
  end subroutine

  ! For the stencil (-1, 0, 1). It adds to the values, as an assembly loop does.
  subroutine hessian(level, x, values, context, status)
    integer, intent(in) :: level
    real(dp), intent(in) :: x(:)
    real(dp), intent(inout) :: values(:)
    class(*), intent(inout) :: context
    integer, intent(inout) :: status
    values = values - 1
    values(2::3) = values(2::3) + 3
    values(size(values) - 1) = 1
  end subroutine

  subroutine monitor(iteration, x, f, gradient_norm, context, status)
    integer, intent(in) :: iteration
    real(dp), intent(in) :: x(:), f, gradient_norm
    class(*), intent(inout) :: context
    integer, intent(inout) :: status
    status = 1
  end subroutine

  subroutine count_line(line, context)
    character(*), intent(in) :: line
    class(*), intent(inout) :: context
    select type (context)
    type is (integer)
      context = context + 1
    end select
  end subroutine
end module
