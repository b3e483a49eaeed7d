! The minimal surface over the unit square that spans the arches u = x(1-x) on y = 0 and y = 1.
!
!   gfortran minimal_surface.f90 $(pkg-config --cflags --libs mlopt-fortran) && ./a.out
module surface
  use, intrinsic :: iso_fortran_env, only: dp => real64
  implicit none

  integer, parameter :: n = 100  ! unknowns on each axis; the nodes 0 and n + 1 lie on the boundary
  real(dp), parameter :: h = 1.0_dp / (n + 1)

contains

  ! The area of the graph over two triangles in each square, and its gradient.
  subroutine area(level, x, f, g, context, status)
    integer, intent(in) :: level
    real(dp), intent(in) :: x(:)
    real(dp), intent(out) :: f, g(:)
    class(*), intent(inout) :: context
    integer, intent(inout) :: status
    real(dp), allocatable :: u(:, :), force(:, :)
    integer :: i, j

    allocate (u(0:n + 1, 0:n + 1), force(0:n + 1, 0:n + 1), source=0.0_dp)
    u(:, 0) = [(i * h * (1 - i * h), i = 0, n + 1)]
    u(:, n + 1) = u(:, 0)
    u(1:n, 1:n) = reshape(x, [n, n])
    f = 0
    do j = 0, n
      do i = 0, n
        call add_triangle(i, j, 1)
        call add_triangle(i + 1, j + 1, -1)
      end do
    end do
    g = reshape(force(1:n, 1:n), [n * n])

  contains

    ! The triangle with the corners (p, q), (p + s, q) and (p, q + s).
    subroutine add_triangle(p, q, s)
      integer, intent(in) :: p, q, s
      real(dp) :: slope(2), stretch
      slope = ([u(p + s, q), u(p, q + s)] - u(p, q)) / h
      stretch = sqrt(1 + sum(slope**2))
      f = f + h * h / 2 * stretch
      force(p, q) = force(p, q) - h / 2 * sum(slope) / stretch
      force(p + s, q) = force(p + s, q) + h / 2 * slope(1) / stretch
      force(p, q + s) = force(p, q + s) + h / 2 * slope(2) / stretch
    end subroutine
  end subroutine
end module

program minimal_surface
  use mlopt
  use surface
  implicit none
  type(mlopt_problem) :: problem
  type(mlopt_solver) :: solver
  real(dp), save :: u(n, n) = 0  ! the start, and then the solution
  real(dp) :: f
  integer :: status

  call mlopt_problem_create_grid(shape(u), problem)
  call mlopt_problem_set_objective_gradient(problem, area)
  call mlopt_solver_create(problem, solver)
  call mlopt_minimize(solver, u, status)
  if (status /= MLOPT_SUCCESS) then
    print "(a)", mlopt_last_error()
    error stop
  end if
  call mlopt_solver_get_statistic(solver, "objective", f)
  print "('area ', f11.9, ', height at the centre ', f8.6)", f, u(n / 2, n / 2)
  call mlopt_solver_destroy(solver)
  call mlopt_problem_destroy(problem)
end program
