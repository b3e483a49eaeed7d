! Between Fortran's strings, arrays and optional statuses and those of C.
module mlopt_internal_conversions
  use, intrinsic :: iso_c_binding
  use mlopt_internal_c_calls
  use mlopt_internal_constants
  implicit none
  private
  public :: c_text, fortran_text, finish, finish_narrowed, finish_text, refused, has_size, expanded
  public :: mlopt_last_error, mlopt_set_last_error, mlopt_status_text, mlopt_version

  interface
    pure integer(c_size_t) function strlen(text) bind(c)
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  ! The length is explicit because gfortran keeps that of a deferred-length result in a static variable.
  pure function c_text(text)
    character(*), intent(in) :: text
    character(len(text) + 1, c_char) :: c_text
    c_text = trim(text) // c_null_char
  end function

  subroutine fortran_text(address, text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable, intent(out) :: text
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(address, letters, [strlen(address)])
    allocate (character(size(letters)) :: text)
    text = transfer(letters, text)
  end subroutine

  ! Hands a result to the caller. As with stat= in an allocate statement, a failure that nobody asked about stops
  ! the program.
  subroutine finish(result, status)
    integer(c_int), intent(in) :: result
    integer, intent(out), optional :: status
    character(:), allocatable :: message
    if (present(status)) then
      status = result
    else if (result /= MLOPT_SUCCESS) then
      message = "mlopt: " // mlopt_last_error()
      error stop message
    end if
  end subroutine

  subroutine finish_narrowed(result, wide, narrow, status)
    integer(c_int), intent(in) :: result
    integer(c_int64_t), intent(in) :: wide
    integer(c_int32_t), intent(out) :: narrow
    integer, intent(out), optional :: status
    narrow = 0
    if (result == MLOPT_SUCCESS) then
      if (refused(abs(wide) > huge(narrow), "the value needs a 64-bit integer", status)) return
      narrow = int(wide, c_int32_t)
    end if
    call finish(result, status)
  end subroutine

  subroutine finish_text(result, address, text, status)
    integer(c_int), intent(in) :: result
    type(c_ptr), intent(in) :: address
    character(:), allocatable, intent(out) :: text
    integer, intent(out), optional :: status
    text = ""  ! so that a caller who prints it after a failure does not crash
    if (result == MLOPT_SUCCESS) call fortran_text(address, text)
    call finish(result, status)
  end subroutine

  ! Fails with the message if the condition holds.
  logical function refused(condition, message, status)
    logical, intent(in) :: condition
    character(*), intent(in) :: message
    integer, intent(out), optional :: status
    refused = condition
    if (.not. refused) return
    call mlopt_set_last_error(message)
    call finish(MLOPT_ERROR_ARGUMENT, status)
  end function

  ! Fails unless an array has the expected size.
  logical function has_size(name, actual, expected, status)
    character(*), intent(in) :: name
    integer(c_int64_t), intent(in) :: actual, expected
    integer, intent(out), optional :: status
    character(128) :: message
    has_size = .true.
    if (actual == expected) return
    write (message, "(a, ' has ', i0, ' entries, expected ', i0)") name, actual, expected
    has_size = .not. refused(.true., message, status)
  end function

  ! Copies an array of n entries, or repeats a scalar n times. If it is absent, `packed` stays unallocated.
  logical function expanded(name, array, n, packed, status)
    character(*), intent(in) :: name
    real(c_double), intent(in), optional :: array(..)
    integer(c_int64_t), intent(in) :: n
    real(c_double), allocatable, intent(out) :: packed(:)
    integer, intent(out), optional :: status
    expanded = .true.
    if (.not. present(array)) return
    select rank (array)
    rank (0)
      allocate (packed(n), source=array)
    rank (1)
      packed = array
    rank (2)
      packed = pack(array, .true.)
    rank (3)
      packed = pack(array, .true.)
    rank (4)
      packed = pack(array, .true.)
    rank default
      expanded = .not. refused(.true., name // " has more than 4 dimensions", status)
      return
    end select
    expanded = has_size(name, size(packed, kind=c_int64_t), n, status)
  end function

  function mlopt_last_error() result(text)
    character(:), allocatable :: text
    call fortran_text(c_last_error(), text)
  end function

  subroutine mlopt_set_last_error(message)
    character(*), intent(in) :: message
    call c_set_last_error(c_text(message))
  end subroutine

  function mlopt_status_text(status) result(text)
    integer, intent(in) :: status
    character(:), allocatable :: text
    call fortran_text(c_status_text(status), text)
  end function

  function mlopt_version() result(text)
    character(:), allocatable :: text
    call fortran_text(c_version(), text)
  end function
end module
