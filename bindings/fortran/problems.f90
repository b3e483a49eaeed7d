! Describes a problem's grid, levels and bounds. Axes count from 1, and level 0 is the finest.
module mlopt_internal_problems
  use, intrinsic :: iso_c_binding
  use mlopt_internal_c_calls
  use mlopt_internal_constants
  use mlopt_internal_conversions
  use mlopt_internal_handles
  implicit none
  private
  public :: mlopt_problem_set_boundary, mlopt_problem_level_count, mlopt_problem_level_size
  public :: mlopt_problem_level_shape, mlopt_problem_hessian_size, mlopt_problem_set_block_size
  public :: mlopt_problem_set_near_null_space, mlopt_problem_set_stencil, mlopt_problem_set_coarse_evaluation
  public :: mlopt_problem_set_bounds

  interface mlopt_problem_level_size
    module procedure level_size_32, level_size_64
  end interface
  interface mlopt_problem_hessian_size
    module procedure hessian_size_32, hessian_size_64
  end interface

contains

  subroutine mlopt_problem_set_boundary(problem, axis, low, high, status)
    type(mlopt_problem), intent(inout) :: problem
    integer, intent(in) :: axis, low, high
    integer, intent(out), optional :: status
    if (missing(problem%handle, status)) return
    if (refused(axis < 1 .or. axis > axes(problem), "axis must be from 1 to the grid's rank", status)) return
    call finish(c_problem_set_boundary(problem%handle, axis - 1, low, high), status)
  end subroutine

  subroutine mlopt_problem_level_count(problem, count, status)
    type(mlopt_problem), intent(in) :: problem
    integer, intent(out) :: count
    integer, intent(out), optional :: status
    call finish(c_problem_level_count(problem%handle, count), status)
  end subroutine

  subroutine level_size_64(problem, level, n, status)
    type(mlopt_problem), intent(in) :: problem
    integer, intent(in) :: level
    integer(c_int64_t), intent(out) :: n
    integer, intent(out), optional :: status
    call finish(c_problem_level_size(problem%handle, level, n), status)
  end subroutine

  subroutine level_size_32(problem, level, n, status)
    type(mlopt_problem), intent(in) :: problem
    integer, intent(in) :: level
    integer(c_int32_t), intent(out) :: n
    integer, intent(out), optional :: status
    integer(c_int64_t) :: wide
    integer(c_int) :: result
    result = c_problem_level_size(problem%handle, level, wide)
    call finish_narrowed(result, wide, n, status)
  end subroutine

  subroutine hessian_size_64(problem, level, count, status)
    type(mlopt_problem), intent(in) :: problem
    integer, intent(in) :: level
    integer(c_int64_t), intent(out) :: count
    integer, intent(out), optional :: status
    call finish(c_problem_hessian_size(problem%handle, level, count), status)
  end subroutine

  subroutine hessian_size_32(problem, level, count, status)
    type(mlopt_problem), intent(in) :: problem
    integer, intent(in) :: level
    integer(c_int32_t), intent(out) :: count
    integer, intent(out), optional :: status
    integer(c_int64_t) :: wide
    integer(c_int) :: result
    result = c_problem_hessian_size(problem%handle, level, wide)
    call finish_narrowed(result, wide, count, status)
  end subroutine

  subroutine mlopt_problem_level_shape(problem, level, shape, status)
    type(mlopt_problem), intent(in) :: problem
    integer, intent(in) :: level
    integer, allocatable, intent(out) :: shape(:)
    integer, intent(out), optional :: status
    integer(c_int64_t) :: wide(3)
    integer(c_int) :: result
    result = c_problem_level_shape(problem%handle, level, wide)
    if (result == MLOPT_SUCCESS) shape = int(wide(:axes(problem)))
    call finish(result, status)
  end subroutine

  subroutine mlopt_problem_set_block_size(problem, size, status)
    type(mlopt_problem), intent(inout) :: problem
    integer, intent(in) :: size
    integer, intent(out), optional :: status
    call finish(c_problem_set_block_size(problem%handle, size), status)
  end subroutine

  ! One vector in each column. No columns restore the default.
  subroutine mlopt_problem_set_near_null_space(problem, vectors, status)
    type(mlopt_problem), intent(inout) :: problem
    real(c_double), intent(in) :: vectors(:, :)
    integer, intent(out), optional :: status
    if (missing(problem%handle, status)) return
    if (.not. has_size("a column of vectors", size(vectors, 1, c_int64_t), unknowns(problem), status)) return
    call finish(c_problem_set_near_null_space(problem%handle, size(vectors, 2), vectors), status)
  end subroutine

  ! One offset in each column.
  subroutine mlopt_problem_set_stencil(problem, offsets, status)
    type(mlopt_problem), intent(inout) :: problem
    integer, intent(in) :: offsets(:, :)
    integer, intent(out), optional :: status
    if (missing(problem%handle, status)) return
    if (refused(size(offsets, 1) /= axes(problem), "offsets needs a row for each axis of a grid", status)) return
    call finish(c_problem_set_stencil(problem%handle, size(offsets, 2), offsets), status)
  end subroutine

  subroutine mlopt_problem_set_coarse_evaluation(problem, enabled, status)
    type(mlopt_problem), intent(inout) :: problem
    logical, intent(in) :: enabled
    integer, intent(out), optional :: status
    call finish(c_problem_set_coarse_evaluation(problem%handle, merge(1, 0, enabled)), status)
  end subroutine

  ! Each bound is a scalar or an array of n entries, or is left out.
  subroutine mlopt_problem_set_bounds(problem, lower, upper, status)
    type(mlopt_problem), intent(inout) :: problem
    real(c_double), intent(in), optional :: lower(..), upper(..)
    integer, intent(out), optional :: status
    real(c_double), allocatable :: low(:), high(:)
    if (missing(problem%handle, status)) return
    if (.not. expanded("lower", lower, unknowns(problem), low, status)) return
    if (.not. expanded("upper", upper, unknowns(problem), high, status)) return
    call finish(c_problem_set_bounds(problem%handle, low, high), status)
  end subroutine
end module
