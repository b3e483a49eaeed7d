! mlopt for Fortran. The other modules are its parts, and no program needs to name them.
module mlopt
  use mlopt_callbacks, only: mlopt_objective_fn, mlopt_gradient_fn, mlopt_objective_gradient_fn, &
    mlopt_hessian_vector_fn, mlopt_hessian_fn, mlopt_monitor_fn, mlopt_log_fn
  use mlopt_conversions
  use mlopt_handles
  use mlopt_matrices
  use mlopt_options
  use mlopt_problems
  use mlopt_setters
  use mlopt_solves
  implicit none
  private :: c_text, fortran_text, finish, finish_narrowed, refused, has_size, expanded, missing, fits
end module
