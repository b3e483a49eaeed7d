! The calls that take compressed rows, with indices of 32 or 64 bits. row_start(1) = 1 makes them 1-based.
module mlopt_internal_matrices
  use, intrinsic :: iso_c_binding
  use mlopt_internal_c_calls
  use mlopt_internal_constants
  use mlopt_internal_conversions
  use mlopt_internal_handles
  implicit none
  private
  public :: mlopt_problem_add_level, mlopt_problem_set_sparsity, mlopt_problem_set_quadratic

  integer, parameter :: COARSEST = -huge(0)

  interface mlopt_problem_add_level
    module procedure add_level_32, add_level_64
  end interface
  interface mlopt_problem_set_sparsity
    module procedure set_sparsity_32, set_sparsity_64
  end interface
  interface mlopt_problem_set_quadratic
    module procedure set_quadratic_32, set_quadratic_64
  end interface

contains

  ! Checks what C cannot: that the arrays are long enough for a matrix with a row for each unknown of the level.
  logical function is_matrix(problem, level, row_start, columns, values, status)
    type(mlopt_problem), intent(in) :: problem
    integer, intent(in) :: level
    integer(c_int64_t), intent(in) :: row_start(:)
    type(*), intent(in) :: columns(:)
    real(c_double), intent(in), optional :: values(:)
    integer, intent(out), optional :: status
    type(problem_state), pointer :: state
    integer(c_int64_t) :: rows, entries
    integer(c_int) :: result
    is_matrix = .false.
    if (missing(problem%handle, status)) return
    state => state_of(problem)
    rows = state%coarsest_n
    if (level /= COARSEST) then
      result = c_problem_level_size(problem%handle, level, rows)
      call finish(result, status)
      if (result /= MLOPT_SUCCESS) return
    end if
    if (.not. has_size("row_start", size(row_start, kind=c_int64_t), rows + 1, status)) return
    entries = row_start(rows + 1) - row_start(1)
    if (.not. has_size("columns", min(size(columns, kind=c_int64_t), entries), entries, status)) return
    is_matrix = .true.
    if (present(values)) is_matrix = has_size("values", min(size(values, kind=c_int64_t), entries), entries, status)
  end function

  subroutine finish_level(problem, coarse_n, result, status)
    type(mlopt_problem), intent(inout) :: problem
    integer(c_int64_t), intent(in) :: coarse_n
    integer(c_int), intent(in) :: result
    integer, intent(out), optional :: status
    type(problem_state), pointer :: state
    state => state_of(problem)
    if (result == MLOPT_SUCCESS) state%coarsest_n = coarse_n
    call finish(result, status)
  end subroutine

  subroutine add_level_32(problem, coarse_n, row_start, columns, weights, status)
    type(mlopt_problem), intent(inout) :: problem
    integer(c_int32_t), intent(in) :: coarse_n, row_start(:), columns(:)
    real(c_double), intent(in) :: weights(:)
    integer, intent(out), optional :: status
    integer(c_int) :: result
    if (.not. is_matrix(problem, COARSEST, int(row_start, c_int64_t), columns, weights, status)) return
    result = c_problem_add_level_i32(problem%handle, int(coarse_n, c_int64_t), row_start, columns, weights)
    call finish_level(problem, int(coarse_n, c_int64_t), result, status)
  end subroutine

  subroutine set_sparsity_32(problem, level, row_start, columns, status)
    type(mlopt_problem), intent(inout) :: problem
    integer, intent(in) :: level
    integer(c_int32_t), intent(in) :: row_start(:), columns(:)
    integer, intent(out), optional :: status
    if (.not. is_matrix(problem, level, int(row_start, c_int64_t), columns, status=status)) return
    call finish(c_problem_set_sparsity_i32(problem%handle, level, row_start, columns), status)
  end subroutine

  subroutine set_quadratic_32(problem, row_start, columns, values, linear, status)
    type(mlopt_problem), intent(inout) :: problem
    integer(c_int32_t), intent(in) :: row_start(:), columns(:)
    real(c_double), intent(in) :: values(:)
    real(c_double), intent(in), optional :: linear(..)
    integer, intent(out), optional :: status
    real(c_double), allocatable :: packed(:)
    if (.not. is_matrix(problem, 0, int(row_start, c_int64_t), columns, values, status)) return
    if (.not. expanded("linear", linear, unknowns(problem), packed, status)) return
    call finish(c_problem_set_quadratic_i32(problem%handle, row_start, columns, values, packed), status)
  end subroutine

  subroutine add_level_64(problem, coarse_n, row_start, columns, weights, status)
    type(mlopt_problem), intent(inout) :: problem
    integer(c_int64_t), intent(in) :: coarse_n, row_start(:), columns(:)
    real(c_double), intent(in) :: weights(:)
    integer, intent(out), optional :: status
    integer(c_int) :: result
    if (.not. is_matrix(problem, COARSEST, row_start, columns, weights, status)) return
    result = c_problem_add_level(problem%handle, coarse_n, row_start, columns, weights)
    call finish_level(problem, coarse_n, result, status)
  end subroutine

  subroutine set_sparsity_64(problem, level, row_start, columns, status)
    type(mlopt_problem), intent(inout) :: problem
    integer, intent(in) :: level
    integer(c_int64_t), intent(in) :: row_start(:), columns(:)
    integer, intent(out), optional :: status
    if (.not. is_matrix(problem, level, row_start, columns, status=status)) return
    call finish(c_problem_set_sparsity(problem%handle, level, row_start, columns), status)
  end subroutine

  subroutine set_quadratic_64(problem, row_start, columns, values, linear, status)
    type(mlopt_problem), intent(inout) :: problem
    integer(c_int64_t), intent(in) :: row_start(:), columns(:)
    real(c_double), intent(in) :: values(:)
    real(c_double), intent(in), optional :: linear(..)
    integer, intent(out), optional :: status
    real(c_double), allocatable :: packed(:)
    if (.not. is_matrix(problem, 0, row_start, columns, values, status)) return
    if (.not. expanded("linear", linear, unknowns(problem), packed, status)) return
    call finish(c_problem_set_quadratic(problem%handle, row_start, columns, values, packed), status)
  end subroutine
end module
