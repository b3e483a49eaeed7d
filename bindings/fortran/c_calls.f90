! The calls of mlopt.h as C declares them. c_NAME is mlopt_NAME. An absent array is NULL.
module mlopt_internal_c_calls
  use, intrinsic :: iso_c_binding
  implicit none

  interface
    type(c_ptr) function c_last_error() bind(c, name="mlopt_last_error")
      import
    end function
    type(c_ptr) function c_status_text(status) bind(c, name="mlopt_status_text")
      import
      integer(c_int), value :: status
    end function
    type(c_ptr) function c_version() bind(c, name="mlopt_version")
      import
    end function
    integer(c_int) function c_problem_create(n, problem) bind(c, name="mlopt_problem_create")
      import
      integer(c_int64_t), value :: n
      type(c_ptr), intent(out) :: problem
    end function
    integer(c_int) function c_problem_create_grid(dims, shape, fields, problem) &
        bind(c, name="mlopt_problem_create_grid")
      import
      integer(c_int), value :: dims, fields
      integer(c_int64_t), intent(in) :: shape(*)
      type(c_ptr), intent(out) :: problem
    end function
    subroutine c_problem_destroy(problem) bind(c, name="mlopt_problem_destroy")
      import
      type(c_ptr), value :: problem
    end subroutine
    integer(c_int) function c_problem_set_boundary(problem, axis, low, high) &
        bind(c, name="mlopt_problem_set_boundary")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: axis, low, high
    end function
    integer(c_int) function c_problem_level_count(problem, count) bind(c, name="mlopt_problem_level_count")
      import
      type(c_ptr), value :: problem
      integer(c_int), intent(out) :: count
    end function
    integer(c_int) function c_problem_level_size(problem, level, n) bind(c, name="mlopt_problem_level_size")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: level
      integer(c_int64_t), intent(out) :: n
    end function
    integer(c_int) function c_problem_level_shape(problem, level, shape) bind(c, name="mlopt_problem_level_shape")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: level
      integer(c_int64_t), intent(out) :: shape(*)
    end function
    integer(c_int) function c_problem_add_level(problem, coarse_n, row_start, columns, weights) &
        bind(c, name="mlopt_problem_add_level")
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: coarse_n
      integer(c_int64_t), intent(in) :: row_start(*), columns(*)
      real(c_double), intent(in) :: weights(*)
    end function
    integer(c_int) function c_problem_add_level_i32(problem, coarse_n, row_start, columns, weights) &
        bind(c, name="mlopt_problem_add_level_i32")
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), value :: coarse_n
      integer(c_int32_t), intent(in) :: row_start(*), columns(*)
      real(c_double), intent(in) :: weights(*)
    end function
    integer(c_int) function c_problem_set_block_size(problem, size) bind(c, name="mlopt_problem_set_block_size")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: size
    end function
    integer(c_int) function c_problem_set_near_null_space(problem, count, vectors) &
        bind(c, name="mlopt_problem_set_near_null_space")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: count
      real(c_double), intent(in) :: vectors(*)
    end function
    integer(c_int) function c_problem_set_objective(problem, callback, user) &
        bind(c, name="mlopt_problem_set_objective")
      import
      type(c_ptr), value :: problem, user
      type(c_funptr), value :: callback
    end function
    integer(c_int) function c_problem_set_gradient(problem, callback, user) &
        bind(c, name="mlopt_problem_set_gradient")
      import
      type(c_ptr), value :: problem, user
      type(c_funptr), value :: callback
    end function
    integer(c_int) function c_problem_set_objective_gradient(problem, callback, user) &
        bind(c, name="mlopt_problem_set_objective_gradient")
      import
      type(c_ptr), value :: problem, user
      type(c_funptr), value :: callback
    end function
    integer(c_int) function c_problem_set_hessian_vector(problem, callback, user) &
        bind(c, name="mlopt_problem_set_hessian_vector")
      import
      type(c_ptr), value :: problem, user
      type(c_funptr), value :: callback
    end function
    integer(c_int) function c_problem_set_stencil(problem, count, offsets) bind(c, name="mlopt_problem_set_stencil")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: count
      integer(c_int), intent(in) :: offsets(*)
    end function
    integer(c_int) function c_problem_set_sparsity(problem, level, row_start, columns) &
        bind(c, name="mlopt_problem_set_sparsity")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: level
      integer(c_int64_t), intent(in) :: row_start(*), columns(*)
    end function
    integer(c_int) function c_problem_set_sparsity_i32(problem, level, row_start, columns) &
        bind(c, name="mlopt_problem_set_sparsity_i32")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: level
      integer(c_int32_t), intent(in) :: row_start(*), columns(*)
    end function
    integer(c_int) function c_problem_set_hessian(problem, callback, user) bind(c, name="mlopt_problem_set_hessian")
      import
      type(c_ptr), value :: problem, user
      type(c_funptr), value :: callback
    end function
    integer(c_int) function c_problem_set_quadratic(problem, row_start, columns, values, linear) &
        bind(c, name="mlopt_problem_set_quadratic")
      import
      type(c_ptr), value :: problem
      integer(c_int64_t), intent(in) :: row_start(*), columns(*)
      real(c_double), intent(in) :: values(*)
      real(c_double), intent(in), optional :: linear(*)
    end function
    integer(c_int) function c_problem_set_quadratic_i32(problem, row_start, columns, values, linear) &
        bind(c, name="mlopt_problem_set_quadratic_i32")
      import
      type(c_ptr), value :: problem
      integer(c_int32_t), intent(in) :: row_start(*), columns(*)
      real(c_double), intent(in) :: values(*)
      real(c_double), intent(in), optional :: linear(*)
    end function
    integer(c_int) function c_problem_set_coarse_evaluation(problem, enabled) &
        bind(c, name="mlopt_problem_set_coarse_evaluation")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: enabled
    end function
    integer(c_int) function c_problem_set_bounds(problem, lower, upper) bind(c, name="mlopt_problem_set_bounds")
      import
      type(c_ptr), value :: problem
      real(c_double), intent(in), optional :: lower(*), upper(*)
    end function
    integer(c_int) function c_solver_create(problem, solver) bind(c, name="mlopt_solver_create")
      import
      type(c_ptr), value :: problem
      type(c_ptr), intent(out) :: solver
    end function
    subroutine c_solver_destroy(solver) bind(c, name="mlopt_solver_destroy")
      import
      type(c_ptr), value :: solver
    end subroutine
    integer(c_int) function c_solver_set_option(solver, name, value) bind(c, name="mlopt_solver_set_option")
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*), value(*)
    end function
    integer(c_int) function c_solver_set_option_integer(solver, name, value) &
        bind(c, name="mlopt_solver_set_option_integer")
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), value :: value
    end function
    integer(c_int) function c_solver_set_option_real(solver, name, value) &
        bind(c, name="mlopt_solver_set_option_real")
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
    end function
    integer(c_int) function c_solver_set_options(solver, text) bind(c, name="mlopt_solver_set_options")
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: text(*)
    end function
    integer(c_int) function c_solver_get_option(solver, name, value) bind(c, name="mlopt_solver_get_option")
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(out) :: value
    end function
    integer(c_int) function c_solver_get_option_integer(solver, name, value) &
        bind(c, name="mlopt_solver_get_option_integer")
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int64_t), intent(out) :: value
    end function
    integer(c_int) function c_solver_get_option_real(solver, name, value) &
        bind(c, name="mlopt_solver_get_option_real")
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: value
    end function
    integer(c_int) function c_option_count(count) bind(c, name="mlopt_option_count")
      import
      integer(c_int), intent(out) :: count
    end function
    integer(c_int) function c_option_describe(index, name, values, default_value, help) &
        bind(c, name="mlopt_option_describe")
      import
      integer(c_int), value :: index
      type(c_ptr), intent(out) :: name, values, default_value, help
    end function
    integer(c_int) function c_solver_set_monitor(solver, callback, user) bind(c, name="mlopt_solver_set_monitor")
      import
      type(c_ptr), value :: solver, user
      type(c_funptr), value :: callback
    end function
    integer(c_int) function c_solver_set_log(solver, callback, user) bind(c, name="mlopt_solver_set_log")
      import
      type(c_ptr), value :: solver, user
      type(c_funptr), value :: callback
    end function
    integer(c_int) function c_minimize(solver, x) bind(c, name="mlopt_minimize")
      import
      type(c_ptr), value :: solver
      real(c_double), intent(inout) :: x(*)
    end function
    integer(c_int) function c_trust_region_step(solver, x, radius, step) bind(c, name="mlopt_trust_region_step")
      import
      type(c_ptr), value :: solver
      real(c_double), intent(in), optional :: x(*)
      real(c_double), value :: radius
      real(c_double), intent(inout) :: step(*)
    end function
    integer(c_int) function c_smallest_eigenpair(solver, x, value, vector) bind(c, name="mlopt_smallest_eigenpair")
      import
      type(c_ptr), value :: solver
      real(c_double), intent(in), optional :: x(*)
      real(c_double), intent(out) :: value
      real(c_double), intent(inout), optional :: vector(*)
    end function
    integer(c_int) function c_check_derivatives(solver, x) bind(c, name="mlopt_check_derivatives")
      import
      type(c_ptr), value :: solver
      real(c_double), intent(in), optional :: x(*)
    end function
    integer(c_int) function c_solver_get_statistic(solver, name, value) bind(c, name="mlopt_solver_get_statistic")
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: value
    end function
    integer(c_int) function c_solver_get_level_statistic(solver, name, level, value) &
        bind(c, name="mlopt_solver_get_level_statistic")
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), value :: level
      real(c_double), intent(out) :: value
    end function
    integer(c_int) function c_solver_get_text_statistic(solver, name, value) &
        bind(c, name="mlopt_solver_get_text_statistic")
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      type(c_ptr), intent(out) :: value
    end function
    integer(c_int) function c_statistic_count(count) bind(c, name="mlopt_statistic_count")
      import
      integer(c_int), intent(out) :: count
    end function
    integer(c_int) function c_statistic_describe(index, name, kind, help) bind(c, name="mlopt_statistic_describe")
      import
      integer(c_int), value :: index
      type(c_ptr), intent(out) :: name, kind, help
    end function
    integer(c_int) function c_solver_get_active_set(solver, active, multipliers) &
        bind(c, name="mlopt_solver_get_active_set")
      import
      type(c_ptr), value :: solver
      integer(c_int), intent(inout), optional :: active(*)
      real(c_double), intent(inout), optional :: multipliers(*)
    end function
    integer(c_int) function c_problem_hessian_size(problem, level, count) bind(c, name="mlopt_problem_hessian_size")
      import
      type(c_ptr), value :: problem
      integer(c_int), value :: level
      integer(c_int64_t), intent(out) :: count
    end function
    subroutine c_set_last_error(message) bind(c, name="mlopt_set_last_error")
      import
      character(kind=c_char), intent(in) :: message(*)
    end subroutine
  end interface
end module
