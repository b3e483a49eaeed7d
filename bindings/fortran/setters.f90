! Sets callbacks. Leaving `callback` out removes the one that was set. A context must be a target that outlives
! the solves.
module mlopt_setters
  use, intrinsic :: iso_c_binding
  use mlopt_c_calls
  use mlopt_callbacks
  use mlopt_conversions
  use mlopt_handles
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
    if (missing(problem%handle, status)) return
    if (present(callback)) problem%state%objective%objective => callback
    call finish(c_problem_set_objective(problem%handle, &
      entry_if(present(callback), c_funloc(call_objective)), &
      enclose(problem%state%objective, context)), status)
  end subroutine

  subroutine mlopt_problem_set_gradient(problem, callback, context, status)
    type(mlopt_problem), intent(inout) :: problem
    procedure(mlopt_gradient_fn), optional :: callback
    class(*), target, optional :: context
    integer, intent(out), optional :: status
    if (missing(problem%handle, status)) return
    if (present(callback)) problem%state%gradient%gradient => callback
    call finish(c_problem_set_gradient(problem%handle, &
      entry_if(present(callback), c_funloc(call_gradient)), &
      enclose(problem%state%gradient, context)), status)
  end subroutine

  subroutine mlopt_problem_set_objective_gradient(problem, callback, context, status)
    type(mlopt_problem), intent(inout) :: problem
    procedure(mlopt_objective_gradient_fn), optional :: callback
    class(*), target, optional :: context
    integer, intent(out), optional :: status
    if (missing(problem%handle, status)) return
    if (present(callback)) problem%state%objective_gradient%objective_gradient => callback
    call finish(c_problem_set_objective_gradient(problem%handle, &
      entry_if(present(callback), c_funloc(call_objective_gradient)), &
      enclose(problem%state%objective_gradient, context)), status)
  end subroutine

  subroutine mlopt_problem_set_hessian_vector(problem, callback, context, status)
    type(mlopt_problem), intent(inout) :: problem
    procedure(mlopt_hessian_vector_fn), optional :: callback
    class(*), target, optional :: context
    integer, intent(out), optional :: status
    if (missing(problem%handle, status)) return
    if (present(callback)) problem%state%hessian_vector%hessian_vector => callback
    call finish(c_problem_set_hessian_vector(problem%handle, &
      entry_if(present(callback), c_funloc(call_hessian_vector)), &
      enclose(problem%state%hessian_vector, context)), status)
  end subroutine

  subroutine mlopt_problem_set_hessian(problem, callback, context, status)
    type(mlopt_problem), intent(inout) :: problem
    procedure(mlopt_hessian_fn), optional :: callback
    class(*), target, optional :: context
    integer, intent(out), optional :: status
    if (missing(problem%handle, status)) return
    if (present(callback)) problem%state%hessian%hessian => callback
    call finish(c_problem_set_hessian(problem%handle, &
      entry_if(present(callback), c_funloc(call_hessian)), &
      enclose(problem%state%hessian, context)), status)
  end subroutine

  subroutine mlopt_solver_set_monitor(solver, callback, context, status)
    type(mlopt_solver), intent(inout) :: solver
    procedure(mlopt_monitor_fn), optional :: callback
    class(*), target, optional :: context
    integer, intent(out), optional :: status
    if (missing(solver%handle, status)) return
    if (present(callback)) solver%state%monitor%monitor => callback
    call finish(c_solver_set_monitor(solver%handle, &
      entry_if(present(callback), c_funloc(call_monitor)), &
      enclose(solver%state%monitor, context)), status)
  end subroutine

  subroutine mlopt_solver_set_log(solver, callback, context, status)
    type(mlopt_solver), intent(inout) :: solver
    procedure(mlopt_log_fn), optional :: callback
    class(*), target, optional :: context
    integer, intent(out), optional :: status
    if (missing(solver%handle, status)) return
    if (present(callback)) solver%state%log%log => callback
    call finish(c_solver_set_log(solver%handle, &
      entry_if(present(callback), c_funloc(call_log)), &
      enclose(solver%state%log, context)), status)
  end subroutine
end module
