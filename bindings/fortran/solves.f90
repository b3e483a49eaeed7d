! The solves. Their arrays may have up to four dimensions, and need not be contiguous.
module mlopt_internal_solves
  use, intrinsic :: iso_c_binding
  use mlopt_internal_c_calls
  use mlopt_internal_conversions
  use mlopt_internal_handles
  implicit none
  private
  public :: mlopt_minimize, mlopt_trust_region_step, mlopt_smallest_eigenpair, mlopt_check_derivatives
  public :: mlopt_solver_get_active_set

contains

  ! The status of a solve is not optional, since an early stop must not pass for convergence.
  recursive subroutine mlopt_minimize(solver, x, status)
    type(mlopt_solver), intent(inout) :: solver
    real(c_double), intent(inout), target :: x(..)
    integer, intent(out) :: status
    real(c_double), allocatable :: packed(:)
    real(c_double), pointer, contiguous :: in_place(:)
    if (.not. fits(solver, "x", x, status)) return
    if (is_contiguous(x)) then
      call c_f_pointer(c_loc(x), in_place, [unknowns(solver)])
      status = c_minimize(solver%handle, in_place)
    else if (expanded("x", x, unknowns(solver), packed, status)) then
      status = c_minimize(solver%handle, packed)
      call unpack_into(packed, x)
    end if
  end subroutine

  recursive subroutine mlopt_trust_region_step(solver, radius, step, status, x)
    type(mlopt_solver), intent(inout) :: solver
    real(c_double), intent(in) :: radius
    real(c_double), intent(inout) :: step(..)
    integer, intent(out) :: status
    real(c_double), intent(in), optional :: x(..)
    real(c_double), allocatable :: point(:), packed(:)
    if (.not. fits(solver, "step", step, status)) return
    if (.not. expanded("x", x, unknowns(solver), point, status)) return
    if (.not. expanded("step", step, unknowns(solver), packed, status)) return
    status = c_trust_region_step(solver%handle, point, radius, packed)
    call unpack_into(packed, step)
  end subroutine

  recursive subroutine mlopt_smallest_eigenpair(solver, value, status, vector, x)
    type(mlopt_solver), intent(inout) :: solver
    real(c_double), intent(out) :: value
    integer, intent(out) :: status
    real(c_double), intent(inout), optional :: vector(..)
    real(c_double), intent(in), optional :: x(..)
    real(c_double), allocatable :: point(:), packed(:)
    if (.not. fits(solver, "vector", vector, status)) return
    if (.not. expanded("x", x, unknowns(solver), point, status)) return
    if (.not. expanded("vector", vector, unknowns(solver), packed, status)) return
    status = c_smallest_eigenpair(solver%handle, point, value, packed)
    if (present(vector)) call unpack_into(packed, vector)
  end subroutine

  recursive subroutine mlopt_check_derivatives(solver, x, status)
    type(mlopt_solver), intent(inout) :: solver
    real(c_double), intent(in), optional :: x(..)
    integer, intent(out), optional :: status
    real(c_double), allocatable :: point(:)
    if (missing(solver%handle, status)) return
    if (.not. expanded("x", x, unknowns(solver), point, status)) return
    call finish(c_check_derivatives(solver%handle, point), status)
  end subroutine

  subroutine mlopt_solver_get_active_set(solver, active, multipliers, status)
    type(mlopt_solver), intent(in) :: solver
    integer, allocatable, intent(out), optional :: active(:)
    real(c_double), allocatable, intent(out), optional :: multipliers(:)
    integer, intent(out), optional :: status
    integer(c_int), allocatable :: which(:)
    real(c_double), allocatable :: values(:)
    if (missing(solver%handle, status)) return
    if (present(active)) allocate (which(unknowns(solver)), source=0)
    if (present(multipliers)) allocate (values(unknowns(solver)), source=0.0_c_double)
    call finish(c_solver_get_active_set(solver%handle, which, values), status)
    if (present(active)) call move_alloc(which, active)
    if (present(multipliers)) call move_alloc(values, multipliers)
  end subroutine

  subroutine unpack_into(packed, array)
    real(c_double), intent(in) :: packed(:)
    real(c_double), intent(inout) :: array(..)
    select rank (array)
    rank (0)
      array = packed(1)
    rank (1)
      array = packed
    rank (2)
      array = reshape(packed, shape(array))
    rank (3)
      array = reshape(packed, shape(array))
    rank (4)
      array = reshape(packed, shape(array))
    end select
  end subroutine
end module
