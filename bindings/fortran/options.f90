! Options by name. The list of them counts from 1.
module mlopt_internal_options
  use, intrinsic :: iso_c_binding
  use mlopt_internal_c_calls
  use mlopt_internal_constants
  use mlopt_internal_conversions
  use mlopt_internal_handles
  implicit none
  private
  public :: mlopt_solver_set_option, mlopt_solver_set_options, mlopt_solver_get_option
  public :: mlopt_option_count, mlopt_option_describe

  interface mlopt_solver_set_option
    module procedure set_text, set_integer_32, set_integer_64, set_real, set_single, set_logical
  end interface
  interface mlopt_solver_get_option
    module procedure get_text, get_integer_32, get_integer_64, get_real, get_logical
  end interface

contains

  subroutine set_text(solver, name, value, status)
    type(mlopt_solver), intent(inout) :: solver
    character(*), intent(in) :: name
    character(*), intent(in) :: value
    integer, intent(out), optional :: status
    call finish(c_solver_set_option(solver%handle, c_text(name), c_text(value)), status)
  end subroutine

  subroutine set_integer_64(solver, name, value, status)
    type(mlopt_solver), intent(inout) :: solver
    character(*), intent(in) :: name
    integer(c_int64_t), intent(in) :: value
    integer, intent(out), optional :: status
    call finish(c_solver_set_option_integer(solver%handle, c_text(name), value), status)
  end subroutine

  subroutine set_integer_32(solver, name, value, status)
    type(mlopt_solver), intent(inout) :: solver
    character(*), intent(in) :: name
    integer(c_int32_t), intent(in) :: value
    integer, intent(out), optional :: status
    call set_integer_64(solver, name, int(value, c_int64_t), status)
  end subroutine

  subroutine set_logical(solver, name, value, status)
    type(mlopt_solver), intent(inout) :: solver
    character(*), intent(in) :: name
    logical, intent(in) :: value
    integer, intent(out), optional :: status
    call set_integer_32(solver, name, merge(1, 0, value), status)
  end subroutine

  subroutine set_real(solver, name, value, status)
    type(mlopt_solver), intent(inout) :: solver
    character(*), intent(in) :: name
    real(c_double), intent(in) :: value
    integer, intent(out), optional :: status
    call finish(c_solver_set_option_real(solver%handle, c_text(name), value), status)
  end subroutine

  subroutine set_single(solver, name, value, status)
    type(mlopt_solver), intent(inout) :: solver
    character(*), intent(in) :: name
    real(c_float), intent(in) :: value
    integer, intent(out), optional :: status
    call set_real(solver, name, real(value, c_double), status)
  end subroutine

  ! Lines of name=value, separated by new_line("a").
  subroutine mlopt_solver_set_options(solver, text, status)
    type(mlopt_solver), intent(inout) :: solver
    character(*), intent(in) :: text
    integer, intent(out), optional :: status
    call finish(c_solver_set_options(solver%handle, c_text(text)), status)
  end subroutine

  subroutine get_text(solver, name, value, status)
    type(mlopt_solver), intent(inout) :: solver
    character(*), intent(in) :: name
    character(:), allocatable, intent(out) :: value
    integer, intent(out), optional :: status
    type(c_ptr) :: address
    integer(c_int) :: result
    result = c_solver_get_option(solver%handle, c_text(name), address)
    call finish_text(result, address, value, status)
  end subroutine

  subroutine get_integer_64(solver, name, value, status)
    type(mlopt_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer(c_int64_t), intent(out) :: value
    integer, intent(out), optional :: status
    call finish(c_solver_get_option_integer(solver%handle, c_text(name), value), status)
  end subroutine

  subroutine get_integer_32(solver, name, value, status)
    type(mlopt_solver), intent(in) :: solver
    character(*), intent(in) :: name
    integer(c_int32_t), intent(out) :: value
    integer, intent(out), optional :: status
    integer(c_int64_t) :: wide
    integer(c_int) :: result
    result = c_solver_get_option_integer(solver%handle, c_text(name), wide)
    call finish_narrowed(result, wide, value, status)
  end subroutine

  subroutine get_logical(solver, name, value, status)
    type(mlopt_solver), intent(in) :: solver
    character(*), intent(in) :: name
    logical, intent(out) :: value
    integer, intent(out), optional :: status
    integer(c_int64_t) :: wide
    integer(c_int) :: result
    result = c_solver_get_option_integer(solver%handle, c_text(name), wide)
    if (result == MLOPT_SUCCESS) value = wide /= 0
    call finish(result, status)
  end subroutine

  subroutine get_real(solver, name, value, status)
    type(mlopt_solver), intent(in) :: solver
    character(*), intent(in) :: name
    real(c_double), intent(out) :: value
    integer, intent(out), optional :: status
    call finish(c_solver_get_option_real(solver%handle, c_text(name), value), status)
  end subroutine

  integer function mlopt_option_count() result(count)
    call finish(c_option_count(count))
  end function

  subroutine mlopt_option_describe(index, name, values, default_value, help, status)
    integer, intent(in) :: index
    character(:), allocatable, intent(out), optional :: name, values, default_value, help
    integer, intent(out), optional :: status
    type(c_ptr) :: texts(4)
    if (refused(index < 1, "index counts from 1", status)) return
    if (refused(index > mlopt_option_count(), "index exceeds mlopt_option_count()", status)) return
    call finish(c_option_describe(index - 1, texts(1), texts(2), texts(3), texts(4)), status)
    if (present(name)) call fortran_text(texts(1), name)
    if (present(values)) call fortran_text(texts(2), values)
    if (present(default_value)) call fortran_text(texts(3), default_value)
    if (present(help)) call fortran_text(texts(4), help)
  end subroutine
end module
