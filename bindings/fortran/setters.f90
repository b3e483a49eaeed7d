! Sets callbacks. Leaving `callback` out removes the one that was set. A context must be a target that outlives
! the solves.
module mlopt_internal_setters
  use, intrinsic :: iso_c_binding
  use mlopt_internal_c_calls
  use mlopt_internal_callbacks
  use mlopt_internal_conversions
  use mlopt_internal_handles
  implicit none
  private
  public :: mlopt_problem_set_objective, mlopt_problem_set_gradient, mlopt_problem_set_objective_gradient
  public :: mlopt_problem_set_hessian_vector, mlopt_problem_set_hessian, mlopt_solver_set_monitor, mlopt_solver_set_log

contains

  subroutine mlopt_problem_set_objective(problem, callback, context, status)
    type(mlopt_problem), intent(inout) :: problem
    procedure(mlopt_objective_fn), optional :: callback
    class(*), target, optional :: context
    integer, intent(out), optional :: status
    type(problem_state), pointer :: state
    if (missing(problem%handle, status)) return
    state => state_of(problem)
    if (present(callback)) state%objective%objective => callback
    call finish(c_problem_set_objective(problem%handle, &
      entry_if(present(callback), c_funloc(call_objective)), enclose(state%objective, context)), status)
  end subroutine

  subroutine mlopt_problem_set_gradient(problem, callback, context, status)
    type(mlopt_problem), intent(inout) :: problem
    procedure(mlopt_gradient_fn), optional :: callback
    class(*), target, optional :: context
    integer, intent(out), optional :: status
    type(problem_state), pointer :: state
    if (missing(problem%handle, status)) return
    state => state_of(problem)
    if (present(callback)) state%gradient%gradient => callback
    call finish(c_problem_set_gradient(problem%handle, &
      entry_if(present(callback), c_funloc(call_gradient)), enclose(state%gradient, context)), status)
  end subroutine

  subroutine mlopt_problem_set_objective_gradient(problem, callback, context, status)
    type(mlopt_problem), intent(inout) :: problem
    procedure(mlopt_objective_gradient_fn), optional :: callback
    class(*), target, optional :: context
    integer, intent(out), optional :: status
    type(problem_state), pointer :: state
    if (missing(problem%handle, status)) return
    state => state_of(problem)
    if (present(callback)) state%objective_gradient%objective_gradient => callback
    call finish(c_problem_set_objective_gradient(problem%handle, &
      entry_if(present(callback), c_funloc(call_objective_gradient)), enclose(state%objective_gradient, context)), &
      status)
  end subroutine

  subroutine mlopt_problem_set_hessian_vector(problem, callback, context, status)
    type(mlopt_problem), intent(inout) :: problem
    procedure(mlopt_hessian_vector_fn), optional :: callback
    class(*), target, optional :: context
    integer, intent(out), optional :: status
    type(problem_state), pointer :: state
    if (missing(problem%handle, status)) return
    state => state_of(problem)
    if (present(callback)) state%hessian_vector%hessian_vector => callback
    call finish(c_problem_set_hessian_vector(problem%handle, &
      entry_if(present(callback), c_funloc(call_hessian_vector)), enclose(state%hessian_vector, context)), status)
  end subroutine

  subroutine mlopt_problem_set_hessian(problem, callback, context, status)
    type(mlopt_problem), intent(inout) :: problem
    procedure(mlopt_hessian_fn), optional :: callback
    class(*), target, optional :: context
    integer, intent(out), optional :: status
    type(problem_state), pointer :: state
    if (missing(problem%handle, status)) return
    state => state_of(problem)
    if (present(callback)) state%hessian%hessian => callback
    call finish(c_problem_set_hessian(problem%handle, &
      entry_if(present(callback), c_funloc(call_hessian)), enclose(state%hessian, context)), status)
  end subroutine

  subroutine mlopt_solver_set_monitor(solver, callback, context, status)
    type(mlopt_solver), intent(inout) :: solver
    procedure(mlopt_monitor_fn), optional :: callback
    class(*), target, optional :: context
    integer, intent(out), optional :: status
    type(solver_state), pointer :: state
    if (missing(solver%handle, status)) return
    state => state_of(solver)
    if (present(callback)) state%monitor%monitor => callback
    call finish(c_solver_set_monitor(solver%handle, &
      entry_if(present(callback), c_funloc(call_monitor)), enclose(state%monitor, context)), status)
  end subroutine

  subroutine mlopt_solver_set_log(solver, callback, context, status)
    type(mlopt_solver), intent(inout) :: solver
    procedure(mlopt_log_fn), optional :: callback
    class(*), target, optional :: context
    integer, intent(out), optional :: status
    type(solver_state), pointer :: state
    if (missing(solver%handle, status)) return
    state => state_of(solver)
    if (present(callback)) state%log%log => callback
    call finish(c_solver_set_log(solver%handle, &
      entry_if(present(callback), c_funloc(call_log)), enclose(state%log, context)), status)
  end subroutine
end module
