! The two handles, and their creation and destruction.
module mlopt_internal_handles
  use, intrinsic :: iso_c_binding
  use mlopt_internal_c_calls
  use mlopt_internal_callbacks, only: closure
  use mlopt_internal_constants
  use mlopt_internal_conversions
  implicit none
  private
  public :: mlopt_problem_create, mlopt_problem_create_grid, mlopt_problem_destroy
  public :: mlopt_solver_create, mlopt_solver_destroy
  public :: problem_state, solver_state, state_of, unknowns, axes, missing, fits

  ! Shared by a problem and its solvers, so that they may be destroyed in any order.
  type :: problem_state
    integer :: owners = 1
    integer :: dims = 0
    integer(c_int64_t) :: n = 0, coarsest_n = 0
    type(c_ptr) :: handle = c_null_ptr
    type(closure) :: objective, gradient, objective_gradient, hessian_vector, hessian
  end type

  type :: solver_state
    type(problem_state), pointer :: problem => null()
    type(closure) :: monitor, log
  end type

  ! `handle` is the C handle, for codes that mix languages.
  type, public :: mlopt_problem
    type(c_ptr) :: handle = c_null_ptr
    type(problem_state), pointer, private :: state => null()
  end type

  type, public :: mlopt_solver
    type(c_ptr) :: handle = c_null_ptr
    type(solver_state), pointer, private :: state => null()
  end type

  interface mlopt_problem_create
    module procedure create_32, create_64
  end interface
  interface state_of
    module procedure state_of_problem, state_of_solver
  end interface
  interface unknowns
    module procedure unknowns_of_problem, unknowns_of_solver
  end interface

contains

  function state_of_problem(problem) result(state)
    type(mlopt_problem), intent(in) :: problem
    type(problem_state), pointer :: state
    state => problem%state
  end function

  function state_of_solver(solver) result(state)
    type(mlopt_solver), intent(in) :: solver
    type(solver_state), pointer :: state
    state => solver%state
  end function

  pure integer(c_int64_t) function unknowns_of_problem(problem) result(n)
    type(mlopt_problem), intent(in) :: problem
    n = problem%state%n
  end function

  pure integer(c_int64_t) function unknowns_of_solver(solver) result(n)
    type(mlopt_solver), intent(in) :: solver
    n = solver%state%problem%n
  end function

  ! 0 without a grid.
  pure integer function axes(problem)
    type(mlopt_problem), intent(in) :: problem
    axes = problem%state%dims
  end function

  logical function missing(handle, status)
    type(c_ptr), intent(in) :: handle
    integer, intent(out), optional :: status
    missing = refused(.not. c_associated(handle), "the handle was never created, or has been destroyed", status)
  end function

  ! Fails unless the array is absent or has an entry for each unknown.
  logical function fits(solver, name, array, status)
    type(mlopt_solver), intent(in) :: solver
    character(*), intent(in) :: name
    type(*), intent(in), optional :: array(..)
    integer, intent(out), optional :: status
    fits = .not. missing(solver%handle, status)
    if (fits .and. present(array)) fits = has_size(name, size(array, kind=c_int64_t), unknowns(solver), status)
  end function

  subroutine create_64(n, problem, status)
    integer(c_int64_t), intent(in) :: n
    type(mlopt_problem), intent(out) :: problem
    integer, intent(out), optional :: status
    integer(c_int) :: result
    result = c_problem_create(n, problem%handle)
    call adopt(problem, 0, result, status)
  end subroutine

  subroutine create_32(n, problem, status)
    integer(c_int32_t), intent(in) :: n
    type(mlopt_problem), intent(out) :: problem
    integer, intent(out), optional :: status
    call create_64(int(n, c_int64_t), problem, status)
  end subroutine

  ! The unknowns are an array x(fields, shape(1), shape(2), shape(3)).
  subroutine mlopt_problem_create_grid(shape, problem, fields, status)
    integer, intent(in) :: shape(:)
    type(mlopt_problem), intent(out) :: problem
    integer, intent(in), optional :: fields
    integer, intent(out), optional :: status
    integer(c_int) :: field_count, result
    field_count = 1
    if (present(fields)) field_count = fields
    result = c_problem_create_grid(size(shape), int(shape, c_int64_t), field_count, problem%handle)
    call adopt(problem, size(shape), result, status)
  end subroutine

  subroutine adopt(problem, dims, result, status)
    type(mlopt_problem), intent(inout) :: problem
    integer, intent(in) :: dims
    integer(c_int), value :: result
    integer, intent(out), optional :: status
    if (result == MLOPT_SUCCESS) then
      allocate (problem%state)
      problem%state%dims = dims
      problem%state%handle = problem%handle
      problem%state%hessian%problem = problem%handle
      result = c_problem_level_size(problem%handle, 0, problem%state%n)
      problem%state%coarsest_n = problem%state%n
    else
      problem = mlopt_problem()
    end if
    call finish(result, status)
  end subroutine

  subroutine release(state)
    type(problem_state), pointer, intent(inout) :: state
    integer :: owners
    !$omp atomic capture seq_cst
    state%owners = state%owners - 1
    owners = state%owners
    !$omp end atomic
    if (owners > 0) return
    call c_problem_destroy(state%handle)
    deallocate (state)
  end subroutine

  subroutine mlopt_problem_destroy(problem)
    type(mlopt_problem), intent(inout) :: problem
    if (associated(problem%state)) call release(problem%state)
    problem = mlopt_problem()
  end subroutine

  subroutine mlopt_solver_create(problem, solver, status)
    type(mlopt_problem), intent(in) :: problem
    type(mlopt_solver), intent(out) :: solver
    integer, intent(out), optional :: status
    integer(c_int) :: result
    if (missing(problem%handle, status)) return
    result = c_solver_create(problem%handle, solver%handle)
    if (result == MLOPT_SUCCESS) then
      allocate (solver%state)
      solver%state%problem => problem%state
      !$omp atomic
      solver%state%problem%owners = solver%state%problem%owners + 1
    else
      solver = mlopt_solver()
    end if
    call finish(result, status)
  end subroutine

  subroutine mlopt_solver_destroy(solver)
    type(mlopt_solver), intent(inout) :: solver
    if (.not. associated(solver%state)) return
    call c_solver_destroy(solver%handle)
    call release(solver%state%problem)
    deallocate (solver%state)
    solver = mlopt_solver()
  end subroutine
end module
