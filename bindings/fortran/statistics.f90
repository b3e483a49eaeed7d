! Statistics by name. The list of them counts from 1.
module mlopt_internal_statistics
  use, intrinsic :: iso_c_binding
  use mlopt_internal_c_calls
  use mlopt_internal_constants
  use mlopt_internal_conversions
  use mlopt_internal_handles
  implicit none
  private
  public :: mlopt_solver_get_statistic, mlopt_solver_get_level_statistic
  public :: mlopt_statistic_count, mlopt_statistic_describe

  interface mlopt_solver_get_statistic
    module procedure real_statistic, statistic_32, statistic_64, text_statistic
  end interface
  interface mlopt_solver_get_level_statistic
    module procedure real_level_statistic, level_statistic_32, level_statistic_64
  end interface

contains

  ! Reads a statistic that must be a whole number, and returns the status.
  integer(c_int) function read_whole(solver, name, value, level) result(result)
    use, intrinsic :: ieee_arithmetic, only: ieee_is_nan
    type(mlopt_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer(c_int64_t), intent(out) :: value
    integer, intent(in), optional :: level
    real(c_double) :: number
    logical :: whole
    value = 0
    if (present(level)) then
      result = c_solver_get_level_statistic(solver%handle, c_text(name), level, number)
    else
      result = c_solver_get_statistic(solver%handle, c_text(name), number)
    end if
    if (result /= MLOPT_SUCCESS) return
    whole = .not. ieee_is_nan(number)  ! first, since comparing a NaN would trap under -ffpe-trap
    if (whole) whole = abs(number) < 2.0_c_double**63 .and. abs(number - aint(number)) <= 0
    if (whole) then
      value = int(number, c_int64_t)
    else
      call mlopt_set_last_error("statistic " // trim(name) // " is not a whole number; read it into a real")
      result = MLOPT_ERROR_ARGUMENT
    end if
  end function

  subroutine real_statistic(solver, name, value, status)
    type(mlopt_solver), intent(in) :: solver
    character(*), intent(in) :: name
    real(c_double), intent(out) :: value
    integer, intent(out), optional :: status
    call finish(c_solver_get_statistic(solver%handle, c_text(name), value), status)
  end subroutine

  subroutine statistic_64(solver, name, value, status)
    type(mlopt_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer(c_int64_t), intent(out) :: value
    integer, intent(out), optional :: status
    call finish(read_whole(solver, name, value), status)
  end subroutine

  subroutine statistic_32(solver, name, value, status)
    type(mlopt_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer(c_int32_t), intent(out) :: value
    integer, intent(out), optional :: status
    integer(c_int64_t) :: wide
    integer(c_int) :: result
    result = read_whole(solver, name, wide)
    call finish_narrowed(result, wide, value, status)
  end subroutine

  subroutine text_statistic(solver, name, value, status)
    type(mlopt_solver), intent(in) :: solver
    character(*), intent(in) :: name
    character(:), allocatable, intent(out) :: value
    integer, intent(out), optional :: status
    type(c_ptr) :: address
    integer(c_int) :: result
    result = c_solver_get_text_statistic(solver%handle, c_text(name), address)
    call finish_text(result, address, value, status)
  end subroutine

  subroutine real_level_statistic(solver, name, level, value, status)
    type(mlopt_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer, intent(in) :: level
    real(c_double), intent(out) :: value
    integer, intent(out), optional :: status
    call finish(c_solver_get_level_statistic(solver%handle, c_text(name), level, value), status)
  end subroutine

  subroutine level_statistic_64(solver, name, level, value, status)
    type(mlopt_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer, intent(in) :: level
    integer(c_int64_t), intent(out) :: value
    integer, intent(out), optional :: status
    call finish(read_whole(solver, name, value, level), status)
  end subroutine

  subroutine level_statistic_32(solver, name, level, value, status)
    type(mlopt_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer, intent(in) :: level
    integer(c_int32_t), intent(out) :: value
    integer, intent(out), optional :: status
    integer(c_int64_t) :: wide
    integer(c_int) :: result
    result = read_whole(solver, name, wide, level)
    call finish_narrowed(result, wide, value, status)
  end subroutine

  integer function mlopt_statistic_count() result(count)
    call finish(c_statistic_count(count))
  end function

  subroutine mlopt_statistic_describe(index, name, kind, help, status)
    integer, intent(in) :: index
    character(:), allocatable, intent(out), optional :: name, kind, help
    integer, intent(out), optional :: status
    type(c_ptr) :: texts(3)
    if (refused(index < 1, "index counts from 1", status)) return
    if (refused(index > mlopt_statistic_count(), "index exceeds mlopt_statistic_count()", status)) return
    call finish(c_statistic_describe(index - 1, texts(1), texts(2), texts(3)), status)
    if (present(name)) call fortran_text(texts(1), name)
    if (present(kind)) call fortran_text(texts(2), kind)
    if (present(help)) call fortran_text(texts(3), help)
  end subroutine
end module
