! mlopt for Fortran. The modules mlopt_internal_* are its parts. Their names and those of their public procedures are
! in the symbols of libmlopt_fortran that a program links to, so they are as fixed as the interface.
module mlopt
  use mlopt_internal_callbacks, only: mlopt_objective_fn, mlopt_gradient_fn, mlopt_objective_gradient_fn, &
    mlopt_hessian_vector_fn, mlopt_hessian_fn, mlopt_monitor_fn, mlopt_log_fn
  use mlopt_internal_constants
  use mlopt_internal_conversions, only: mlopt_last_error, mlopt_set_last_error, mlopt_status_text, mlopt_version
  use mlopt_internal_handles, only: mlopt_problem, mlopt_problem_create, mlopt_problem_create_grid, &
    mlopt_problem_destroy, mlopt_solver, mlopt_solver_create, mlopt_solver_destroy
  use mlopt_internal_matrices
  use mlopt_internal_options
  use mlopt_internal_problems
  use mlopt_internal_setters
  use mlopt_internal_solves
  use mlopt_internal_statistics
  implicit none
end module
