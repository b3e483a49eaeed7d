! The interfaces of the user's procedures, and the C functions that call them.
module mlopt_internal_callbacks
  use, intrinsic :: iso_c_binding
  use mlopt_internal_c_calls
  implicit none

  ! status is 0 on entry. Set it positive if x is outside the domain of f, or negative to abort.
  abstract interface
    subroutine mlopt_objective_fn(level, x, f, context, status)
      import
      integer, intent(in) :: level
      real(c_double), intent(in) :: x(:)
      real(c_double), intent(out) :: f
      class(*), intent(inout) :: context
      integer, intent(inout) :: status
    end subroutine
    subroutine mlopt_gradient_fn(level, x, g, context, status)
      import
      integer, intent(in) :: level
      real(c_double), intent(in) :: x(:)
      real(c_double), intent(out) :: g(:)
      class(*), intent(inout) :: context
      integer, intent(inout) :: status
    end subroutine
    subroutine mlopt_objective_gradient_fn(level, x, f, g, context, status)
      import
      integer, intent(in) :: level
      real(c_double), intent(in) :: x(:)
      real(c_double), intent(out) :: f, g(:)
      class(*), intent(inout) :: context
      integer, intent(inout) :: status
    end subroutine
    subroutine mlopt_hessian_vector_fn(level, x, v, hv, context, status)
      import
      integer, intent(in) :: level
      real(c_double), intent(in) :: x(:), v(:)
      real(c_double), intent(out) :: hv(:)
      class(*), intent(inout) :: context
      integer, intent(inout) :: status
    end subroutine
    ! The values are zero on entry.
    subroutine mlopt_hessian_fn(level, x, values, context, status)
      import
      integer, intent(in) :: level
      real(c_double), intent(in) :: x(:)
      real(c_double), intent(inout) :: values(:)
      class(*), intent(inout) :: context
      integer, intent(inout) :: status
    end subroutine
    ! Here a positive status stops the solve.
    subroutine mlopt_monitor_fn(iteration, x, f, gradient_norm, context, status)
      import
      integer, intent(in) :: iteration
      real(c_double), intent(in) :: x(:), f, gradient_norm
      class(*), intent(inout) :: context
      integer, intent(inout) :: status
    end subroutine
    subroutine mlopt_log_fn(line, context)
      character(*), intent(in) :: line
      class(*), intent(inout) :: context
    end subroutine
  end interface

  ! What C's `user` points to. One of the procedures is associated.
  type :: closure
    procedure(mlopt_objective_fn), pointer, nopass :: objective => null()
    procedure(mlopt_gradient_fn), pointer, nopass :: gradient => null()
    procedure(mlopt_objective_gradient_fn), pointer, nopass :: objective_gradient => null()
    procedure(mlopt_hessian_vector_fn), pointer, nopass :: hessian_vector => null()
    procedure(mlopt_hessian_fn), pointer, nopass :: hessian => null()
    procedure(mlopt_monitor_fn), pointer, nopass :: monitor => null()
    procedure(mlopt_log_fn), pointer, nopass :: log => null()
    class(*), pointer :: context => null()
    integer :: no_context = 0
    type(c_ptr) :: problem = c_null_ptr
  end type

contains

  ! Stores the context, and returns the `user` argument for C.
  type(c_ptr) function enclose(self, context)
    type(closure), intent(inout), target :: self
    class(*), target, optional :: context
    self%context => self%no_context
    if (present(context)) self%context => context
    enclose = c_loc(self)
  end function

  type(c_funptr) function entry_if(wanted, entry)
    logical, intent(in) :: wanted
    type(c_funptr), value :: entry
    entry_if = c_null_funptr
    if (wanted) entry_if = entry
  end function

  function closure_at(user) result(self)
    type(c_ptr), intent(in) :: user
    type(closure), pointer :: self
    call c_f_pointer(user, self)
  end function

  recursive integer(c_int) function call_objective(level, n, x, f, user) result(status) bind(c, name="")
    integer(c_int), value :: level
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: x(n)
    real(c_double), intent(out) :: f
    type(c_ptr), value :: user
    type(closure), pointer :: self
    self => closure_at(user)
    status = 0
    call self%objective(level, x, f, self%context, status)
  end function

  recursive integer(c_int) function call_gradient(level, n, x, g, user) result(status) bind(c, name="")
    integer(c_int), value :: level
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: x(n)
    real(c_double), intent(out) :: g(n)
    type(c_ptr), value :: user
    type(closure), pointer :: self
    self => closure_at(user)
    status = 0
    call self%gradient(level, x, g, self%context, status)
  end function

  recursive integer(c_int) function call_objective_gradient(level, n, x, f, g, user) result(status) bind(c, name="")
    integer(c_int), value :: level
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: x(n)
    real(c_double), intent(out) :: f, g(n)
    type(c_ptr), value :: user
    type(closure), pointer :: self
    self => closure_at(user)
    status = 0
    call self%objective_gradient(level, x, f, g, self%context, status)
  end function

  recursive integer(c_int) function call_hessian_vector(level, n, x, v, hv, user) result(status) bind(c, name="")
    integer(c_int), value :: level
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: x(n), v(n)
    real(c_double), intent(out) :: hv(n)
    type(c_ptr), value :: user
    type(closure), pointer :: self
    self => closure_at(user)
    status = 0
    call self%hessian_vector(level, x, v, hv, self%context, status)
  end function

  recursive integer(c_int) function call_hessian(level, n, x, address, user) result(status) bind(c, name="")
    integer(c_int), value :: level
    integer(c_int64_t), value :: n
    real(c_double), intent(in) :: x(n)
    type(c_ptr), value :: address, user
    type(closure), pointer :: self
    real(c_double), pointer, contiguous :: values(:)
    integer(c_int64_t) :: count
    self => closure_at(user)
    status = c_problem_hessian_size(self%problem, level, count)
    if (status /= 0) return
    call c_f_pointer(address, values, [count])
    call self%hessian(level, x, values, self%context, status)
  end function

  recursive integer(c_int) function call_monitor(iteration, n, x, f, norm, user) result(status) bind(c, name="")
    integer(c_int64_t), value :: iteration, n
    real(c_double), intent(in) :: x(n)
    real(c_double), value :: f, norm
    type(c_ptr), value :: user
    type(closure), pointer :: self
    self => closure_at(user)
    status = 0
    call self%monitor(int(iteration), x, f, norm, self%context, status)
  end function

  recursive subroutine call_log(address, user) bind(c, name="")
    use mlopt_internal_conversions, only: fortran_text
    type(c_ptr), value :: address, user
    type(closure), pointer :: self
    character(:), allocatable :: line
    self => closure_at(user)
    call fortran_text(address, line)
    call self%log(line, self%context)
  end subroutine
end module
