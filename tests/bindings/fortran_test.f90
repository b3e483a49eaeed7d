program fortran_test
  use, intrinsic :: iso_fortran_env, only: int64
  use chain
  use mlopt
  implicit none

  integer, parameter :: n = 15
  integer :: i, status, failures = 0
  ! The lower triangle of A, 1-based.
  integer, parameter :: row_start(*) = [1, (2 * i, i = 1, n)], columns(*) = [1, (i - 1, i, i = 2, n)]
  real(dp), parameter :: triangle(*) = [2, (-1, 2, i = 2, n)], parabola(*) = [(i * (n + 1 - i) / 2.0_dp, i = 1, n)]
  type(mlopt_problem) :: problem
  type(mlopt_solver) :: solver
  type(chain_data), target :: data
  real(dp) :: x(n)

  if (command_argument_count() > 0) then
    call start_chain()
    call mlopt_solver_set_option(solver, "no_such", 1)
  end if
  call callbacks_and_contexts()
  call sparse_matrices()
  call strided_arrays_and_bounds()
  call grids()
  call options()
  call mistakes()
  call mlopt_solver_destroy(solver)
  call mlopt_problem_destroy(problem)
  if (failures > 0) error stop

contains

  subroutine expect(condition, what)
    logical, intent(in) :: condition
    character(*), intent(in) :: what
    if (condition) return
    print "(4a)", "FAILED: ", what, "; last error: ", mlopt_last_error()
    failures = failures + 1
  end subroutine

  subroutine expect_parabola(what)
    character(*), intent(in) :: what
    x = 0
    call mlopt_minimize(solver, x, status)
    call expect(status == MLOPT_SUCCESS .and. maxval(abs(x - data%load * parabola)) < 1e-4_dp, what)
  end subroutine

  subroutine expect_refusal(words)
    character(*), intent(in) :: words
    character(:), allocatable :: message
    message = mlopt_last_error()
    call expect(status == MLOPT_ERROR_ARGUMENT .and. index(message, words) > 0, words)
  end subroutine

  subroutine start_chain()
    call mlopt_problem_destroy(problem)
    call mlopt_solver_destroy(solver)
    data = chain_data()
    call mlopt_problem_create_grid([n], problem)
    call mlopt_problem_set_objective_gradient(problem, both, data)
    call mlopt_solver_create(problem, solver)
  end subroutine

  subroutine callbacks_and_contexts()
    call start_chain()
    call mlopt_solver_set_log(solver, count_lines, data)
    call expect_parabola("f and g together")
    call expect(data%lines > 1, "the log")

    data%load = 2
    call mlopt_problem_set_objective_gradient(problem)
    call mlopt_problem_set_objective(problem, objective, data)
    call mlopt_problem_set_gradient(problem, gradient, data)
    call mlopt_problem_set_hessian_vector(problem, product, data)
    call expect_parabola("f, g and Hv")
    call expect(data%products > 0, "Hv is used")

    call mlopt_problem_set_stencil(problem, reshape([-1, 0, 1], [1, 3]))
    call mlopt_problem_set_hessian(problem, entries, data)
    call mlopt_problem_destroy(problem)
    call mlopt_check_derivatives(solver, x)
    call expect_parabola("stencil entries, after the problem is destroyed")
    call expect(data%hessians > 0, "the entries are used")

    data = chain_data()
    x = 0
    call mlopt_solver_set_monitor(solver, stop_at_once)
    call mlopt_minimize(solver, x, status)
    call expect(status == MLOPT_STOP_MONITOR, "the monitor stops the solve")
    data%fail_with = -1
    call mlopt_minimize(solver, x, status)
    call expect(status == MLOPT_ERROR_CALLBACK, "a callback aborts the solve")
  end subroutine

  subroutine sparse_matrices()
    real(dp) :: value
    integer :: count
    call start_chain()
    call mlopt_problem_set_sparsity(problem, 0, row_start, columns)
    call mlopt_problem_set_hessian(problem, entries, data)
    call mlopt_problem_hessian_size(problem, 0, count)
    call expect(count == size(columns), "the size of the Hessian")
    call expect_parabola("pattern entries")

    call mlopt_problem_destroy(problem)
    call mlopt_solver_destroy(solver)
    call mlopt_problem_create(n, problem)
    call mlopt_problem_set_quadratic(problem, int(row_start, int64), int(columns, int64), triangle, -1.0_dp)
    call mlopt_problem_add_level(problem, 5, [(i, i = 1, n + 1)], [(i, i, i, i = 1, 5)], [(1.0_dp, i = 1, n)])
    call mlopt_problem_level_size(problem, 1, count)
    call expect(count == 5, "the added level")
    call mlopt_solver_create(problem, solver)
    call expect_parabola("a quadratic")
    call mlopt_smallest_eigenpair(solver, value, status, vector=x)
    call expect(status == 0 .and. abs(value - 2 + 2 * cos(acos(-1.0_dp) / (n + 1))) < 1e-7_dp, "the eigenvalue")
    call expect(norm2(times_a(x) - value * x) < 1e-4_dp .and. abs(norm2(x) - 1) < 1e-9_dp, "the eigenvector")
    call mlopt_trust_region_step(solver, 1000.0_dp, x, status)
    call expect(status == 0 .and. maxval(abs(x - parabola)) < 1e-3_dp, "the trust-region step")
  end subroutine

  subroutine strided_arrays_and_bounds()
    real(dp) :: with_halo(0:4, 0:6)
    integer, allocatable :: active(:)
    real(dp), allocatable :: multipliers(:)
    call start_chain()
    with_halo = -7
    call mlopt_minimize(solver, with_halo(1:3, 1:5), status)
    call expect(maxval(abs(pack(with_halo(1:3, 1:5), .true.) - parabola)) < 1e-4_dp, "a section is solved")
    call expect(count(with_halo < -6) == size(with_halo) - n, "its halo is left alone")

    call mlopt_problem_set_bounds(problem, lower=parabola - 100, upper=10.0_dp)
    call mlopt_minimize(solver, x, status)
    call mlopt_solver_get_active_set(solver, active, multipliers)
    call expect(active(1) == MLOPT_ACTIVE_NONE .and. active(8) == MLOPT_ACTIVE_UPPER, "the active set")
    call expect(abs(multipliers(8) + 1) < 1e-9_dp, "the multipliers")
  end subroutine

  subroutine grids()
    type(mlopt_problem) :: grid
    integer, allocatable :: nodes(:)
    integer :: count
    call mlopt_problem_create_grid([63, 65], grid, fields=2)
    call mlopt_problem_set_boundary(grid, 2, MLOPT_BOUNDARY_FREE, MLOPT_BOUNDARY_FREE)
    call mlopt_problem_level_size(grid, 0, count)
    call expect(count == 2 * 63 * 65, "the size of a grid")
    call mlopt_problem_level_shape(grid, 1, nodes)
    call expect(all(nodes == [31, 33]), "the second axis is free")
    call mlopt_problem_destroy(grid)
  end subroutine

  subroutine options()
    character(:), allocatable :: text
    character(20) :: padded = "method"
    real(dp) :: number
    integer :: whole
    logical :: switch
    call start_chain()
    call mlopt_solver_set_option(solver, padded, "newton  ")
    call mlopt_solver_set_option(solver, "log", .false.)
    call mlopt_solver_set_options(solver, "max_iterations = 70" // new_line("a") // "solution_rtol = 1d-8")
    call mlopt_solver_get_option(solver, "max_iterations", whole)
    call mlopt_solver_get_option(solver, "solution_rtol", number)
    call mlopt_solver_get_option(solver, "log", switch)
    call expect(whole == 70 .and. abs(number - 1e-8_dp) < 1e-20_dp .and. .not. switch, "typed options")
    call expect_parabola("newton")
    call mlopt_solver_get_statistic(solver, "method", text)
    call mlopt_solver_get_statistic(solver, "unknowns", whole)
    call mlopt_solver_get_level_statistic(solver, "unknowns", 0, number)
    call expect(text == "newton" .and. whole == n .and. nint(number) == n, "typed statistics")
    call mlopt_solver_get_statistic(solver, "seconds", whole, status)
    call expect_refusal("not a whole number")
    call mlopt_solver_get_statistic(solver, "multiplier", whole, status)
    call expect_refusal("not a whole number")
    call mlopt_solver_get_statistic(solver, "no_such", text, status)
    call expect(status == MLOPT_ERROR_ARGUMENT .and. allocated(text), "a text is allocated after a failure")
    call mlopt_option_describe(1, name=text)
    call expect(text == "method", "the list of options counts from 1")
    call mlopt_statistic_describe(mlopt_statistic_count(), kind=text)
    call expect(text == "text", "the list of statistics")
  end subroutine

  subroutine mistakes()
    type(mlopt_solver) :: never_created
    call start_chain()
    call mlopt_minimize(solver, x(2:), status)
    call expect_refusal("x has 14 entries, expected 15")
    call mlopt_problem_set_bounds(problem, upper=x(:3), status=status)
    call expect_refusal("upper has 3 entries")
    call mlopt_problem_set_sparsity(problem, 0, row_start, columns(2:), status)
    call expect_refusal("columns has 28 entries")
    call mlopt_problem_set_boundary(problem, 0, MLOPT_BOUNDARY_FREE, MLOPT_BOUNDARY_FREE, status)
    call expect_refusal("axis")
    call mlopt_minimize(never_created, x, status)
    call expect_refusal("never created")
    call mlopt_solver_set_option(solver, "method", "simplex", status)
    call expect_refusal("simplex")
  end subroutine
end program
