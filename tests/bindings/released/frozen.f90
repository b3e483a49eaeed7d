! A program of the first release. It makes every form of every call, and names each argument.
! Never edit it: if it fails, the module has broken its users.
program frozen
  use, intrinsic :: iso_c_binding, only: c_associated
  use, intrinsic :: iso_fortran_env, only: int64
  use frozen_callbacks
  use mlopt
  implicit none

  type(mlopt_problem) :: p
  type(mlopt_solver) :: s
  integer :: status, whole
  integer(int64) :: wide
  real(dp) :: number
  character(:), allocatable :: name, kind, values, default_value, help

  call chain()
  call options()
  call statistics()
  call mlopt_solver_destroy(solver=s)
  call mlopt_problem_destroy(problem=p)
  call quadratic()
  deallocate (name, kind, values, default_value, help)

contains

  ! The latest call must have succeeded, too.
  subroutine expect(condition, what)
    logical, intent(in) :: condition
    character(*), intent(in) :: what
    if (condition .and. status == MLOPT_SUCCESS) return
    print "(3a)", what, " fails; the last error was: ", mlopt_last_error()
    error stop
  end subroutine

  subroutine chain()
    integer, target :: lines
    integer, allocatable :: nodes(:)
    real(dp) :: x(40)
    lines = 0
    x = 0
    call mlopt_problem_create_grid(shape=[40], problem=p, fields=1, status=status)
    call mlopt_problem_set_boundary(problem=p, axis=1, low=MLOPT_BOUNDARY_FIXED, high=MLOPT_BOUNDARY_FREE, &
      status=status)
    call mlopt_problem_set_coarse_evaluation(problem=p, enabled=.false., status=status)
    call mlopt_problem_set_objective(problem=p, callback=objective, context=lines, status=status)
    call mlopt_problem_set_gradient(problem=p, callback=gradient, context=lines, status=status)
    call mlopt_problem_set_objective_gradient(problem=p, callback=objective_gradient, context=lines, status=status)
    call mlopt_problem_set_hessian_vector(problem=p, callback=hessian_vector, context=lines, status=status)
    call mlopt_problem_set_stencil(problem=p, offsets=reshape([-1, 0, 1], [1, 3]), status=status)
    call mlopt_problem_set_hessian(problem=p, callback=hessian, context=lines, status=status)
    call mlopt_problem_hessian_size(problem=p, level=0, count=whole, status=status)
    call mlopt_problem_hessian_size(problem=p, level=0, count=wide, status=status)
    call expect(whole == 120 .and. wide == 120, "hessian_size")
    call mlopt_problem_level_size(problem=p, level=0, n=whole, status=status)
    call mlopt_problem_level_size(problem=p, level=0, n=wide, status=status)
    call mlopt_problem_level_shape(problem=p, level=0, shape=nodes, status=status)
    call expect(whole == 40 .and. wide == 40 .and. all(nodes == [40]), "the finest level")

    call mlopt_solver_create(problem=p, solver=s, status=status)
    call mlopt_check_derivatives(solver=s, x=x, status=status)
    call expect(c_associated(p%handle) .and. c_associated(s%handle), "check_derivatives")
    call mlopt_solver_set_monitor(solver=s, callback=monitor, context=lines, status=status)
    call mlopt_minimize(solver=s, x=x, status=whole)
    call expect(whole == MLOPT_STOP_MONITOR, "the monitor")
    call mlopt_solver_set_monitor(solver=s)
    call mlopt_solver_set_log(solver=s, callback=count_line, context=lines, status=status)
    call mlopt_minimize(solver=s, x=x, status=status)
    call expect(abs(x(40) - 40) < 4e-5_dp .and. lines > 0, "minimize")
  end subroutine

  subroutine options()
    logical :: switch
    call mlopt_solver_set_option(solver=s, name="method", value="rmtr", status=status)
    call mlopt_solver_get_option(solver=s, name="method", value=name, status=status)
    call expect(name == "rmtr", "a word")
    call mlopt_solver_set_option(solver=s, name="max_iterations", value=7, status=status)
    call mlopt_solver_set_option(solver=s, name="max_evaluations", value=2_int64**40, status=status)
    call mlopt_solver_get_option(solver=s, name="max_iterations", value=whole, status=status)
    call mlopt_solver_get_option(solver=s, name="max_evaluations", value=wide, status=status)
    call expect(whole == 7 .and. wide == 2_int64**40, "integers")
    call mlopt_solver_set_option(solver=s, name="solution_rtol", value=0.5, status=status)
    call mlopt_solver_set_option(solver=s, name="max_seconds", value=9.0_dp, status=status)
    call mlopt_solver_get_option(solver=s, name="max_seconds", value=number, status=status)
    call expect(nint(number) == 9, "a real")
    call mlopt_solver_set_option(solver=s, name="log", value=.false., status=status)
    call mlopt_solver_set_options(solver=s, text="log=on", status=status)
    call mlopt_solver_get_option(solver=s, name="log", value=switch, status=status)
    call expect(switch, "a switch")
    whole = mlopt_option_count()
    call mlopt_option_describe(index=whole, name=name, values=values, default_value=default_value, help=help, &
      status=status)
    call expect(min(len(name), len(values), len(default_value), len(help)) > 0, "option_describe")
    call mlopt_set_last_error(message="mine")
    name = mlopt_last_error()
    call expect(name == "mine", "last_error")
    name = mlopt_status_text(status=MLOPT_SUCCESS)
    values = mlopt_version()
    call expect(len(name) > 0 .and. index(values, ".") > 1, "status_text and version")
  end subroutine

  subroutine statistics()
    call mlopt_solver_get_statistic(solver=s, name="objective", value=number, status=status)
    call mlopt_solver_get_statistic(solver=s, name="unknowns", value=whole, status=status)
    call mlopt_solver_get_statistic(solver=s, name="unknowns", value=wide, status=status)
    call mlopt_solver_get_statistic(solver=s, name="start", value=name, status=status)
    call expect(abs(number + 20) < 1e-7_dp .and. whole == 40 .and. wide == 40 .and. name == "given", "statistics")
    call mlopt_solver_get_level_statistic(solver=s, name="unknowns", level=0, value=number, status=status)
    call mlopt_solver_get_level_statistic(solver=s, name="unknowns", level=0, value=whole, status=status)
    call mlopt_solver_get_level_statistic(solver=s, name="unknowns", level=0, value=wide, status=status)
    call expect(nint(number) == 40 .and. whole == 40 .and. wide == 40, "level statistics")
    whole = mlopt_statistic_count()
    call mlopt_statistic_describe(index=whole, name=name, kind=kind, help=help, status=status)
    call expect(min(len(name), len(kind), len(help)) > 0, "statistic_describe")
  end subroutine

  ! H = [2 -1; -1 2] has the eigenvalue 1 along (1, 1), and the linear term is -(1, 1).
  subroutine quadratic()
    integer, parameter :: starts(*) = [1, 2, 4], columns(*) = [1, 2, 1]
    integer(int64), parameter :: wide_starts(*) = starts, wide_columns(*) = columns
    real(dp), parameter :: entries(*) = [2, 2, -1], ones(2) = 1, zeros(2) = 0
    integer, allocatable :: active(:)
    real(dp), allocatable :: multipliers(:)
    real(dp) :: x(2)
    x = 0
    call mlopt_problem_create(n=2_int64, problem=p, status=status)
    call mlopt_problem_set_block_size(problem=p, size=2, status=status)
    call mlopt_problem_set_near_null_space(problem=p, vectors=reshape(ones, [2, 1]), status=status)
    call mlopt_problem_set_sparsity(problem=p, level=0, row_start=starts, columns=columns, status=status)
    call mlopt_problem_set_sparsity(problem=p, level=0, row_start=wide_starts, columns=wide_columns, status=status)
    call mlopt_problem_set_quadratic(problem=p, row_start=wide_starts, columns=wide_columns, values=entries, &
      linear=ones, status=status)
    call mlopt_problem_add_level(problem=p, coarse_n=1, row_start=[1, 2, 3], columns=[1, 1], weights=ones, &
      status=status)
    call mlopt_problem_add_level(problem=p, coarse_n=1_int64, row_start=wide_starts(:2), columns=wide_columns, &
      weights=ones, status=status)
    call mlopt_problem_level_count(problem=p, count=whole, status=status)
    call expect(whole == 3, "add_level")
    call mlopt_problem_destroy(problem=p)

    call mlopt_problem_create(n=2, problem=p, status=status)
    call mlopt_problem_set_quadratic(problem=p, row_start=starts, columns=columns, values=entries, linear=-1.0_dp, &
      status=status)
    call mlopt_solver_create(problem=p, solver=s, status=status)
    call mlopt_smallest_eigenpair(solver=s, value=number, status=status, vector=x, x=zeros)
    call expect(abs(number - 1) < 1e-6_dp .and. abs(x(1) - x(2)) < 1e-4_dp, "smallest_eigenpair")
    call mlopt_trust_region_step(solver=s, radius=sqrt(0.5_dp), step=x, status=status, x=zeros)
    call expect(abs(x(1) - 0.5_dp) < 1e-5_dp, "trust_region_step")
    call mlopt_problem_set_bounds(problem=p, lower=-9.0_dp, upper=[0.0_dp, 9.0_dp], status=status)
    call mlopt_minimize(solver=s, x=x, status=status)
    call mlopt_solver_get_active_set(solver=s, active=active, multipliers=multipliers, status=status)
    call expect(all(active == [MLOPT_ACTIVE_UPPER, MLOPT_ACTIVE_NONE]), "the active set")
    call expect(abs(multipliers(1) + 1.5_dp) < 1e-5_dp, "the multipliers")
    call mlopt_solver_destroy(solver=s)
    call mlopt_problem_destroy(problem=p)
  end subroutine
end program
