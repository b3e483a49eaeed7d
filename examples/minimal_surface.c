/* The minimal surface over the unit square that spans the arches u = x(1-x) on y = 0 and y = 1.
 * mlopt is given only the shape of the grid, the area and its gradient.
 *
 *   cc minimal_surface.c $(pkg-config --cflags --libs mlopt) -lm && ./a.out */
#include <math.h>
#include <mlopt.h>
#include <stdio.h>

enum { N = 100 }; /* unknowns on each axis; the nodes 0 and N + 1 lie on the boundary */
static const double h = 1.0 / (N + 1);

static int inside(int i, int j) { return i >= 1 && i <= N && j >= 1 && j <= N; }
static int number(int i, int j) { return (i - 1) + N * (j - 1); }
static double height(const double *u, int i, int j) { return inside(i, j) ? u[number(i, j)] : i * h * (1 - i * h); }

/* The area over the triangle with the corners (i, j), (i + s, j) and (i, j + s). Adds its gradient to g. */
static double triangle(const double *u, double *g, int i, int j, int s) {
  const double dx = (height(u, i + s, j) - height(u, i, j)) / h;
  const double dy = (height(u, i, j + s) - height(u, i, j)) / h;
  const double stretch = sqrt(1 + dx * dx + dy * dy);
  if (inside(i, j)) g[number(i, j)] -= h / 2 * (dx + dy) / stretch;
  if (inside(i + s, j)) g[number(i + s, j)] += h / 2 * dx / stretch;
  if (inside(i, j + s)) g[number(i, j + s)] += h / 2 * dy / stretch;
  return h * h / 2 * stretch;
}

static int area(int level, int64_t n, const double *u, double *f, double *g, void *user) {
  (void)level, (void)user;
  *f = 0;
  for (int64_t k = 0; k < n; ++k) g[k] = 0;
  for (int j = 0; j <= N; ++j) {
    for (int i = 0; i <= N; ++i) *f += triangle(u, g, i, j, 1) + triangle(u, g, i + 1, j + 1, -1);
  }
  return 0;
}

int main(void) {
  static double u[N * N]; /* the start, and then the solution */
  const int64_t shape[] = {N, N};
  mlopt_problem *problem = NULL;
  mlopt_solver *solver = NULL;
  double f = 0;

  const int failed = mlopt_problem_create_grid(2, shape, 1, &problem) ||
                     mlopt_problem_set_objective_gradient(problem, area, NULL) ||
                     mlopt_solver_create(problem, &solver) || mlopt_solver_set_option(solver, "log", "on") ||
                     mlopt_minimize(solver, u) || mlopt_solver_get_statistic(solver, "objective", &f);
  if (failed) {
    fprintf(stderr, "%s\n", mlopt_last_error());
  } else {
    printf("area %.9f, height at the centre %.6f\n", f, u[number(N / 2, N / 2)]);
  }
  mlopt_solver_destroy(solver);
  mlopt_problem_destroy(problem);
  return failed;
}
