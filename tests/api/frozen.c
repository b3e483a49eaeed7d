/* A program of the first release. It carries its own declarations and values, as a compiled program does.
 * Never edit it: if it fails, the library has broken its users. */
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef struct mlopt_problem problem;
typedef struct mlopt_solver solver;
typedef int point_fn(int, int64_t, const double *, double *, void *);

const char *mlopt_last_error(void);
int mlopt_problem_create(int64_t, problem **);
int mlopt_problem_create_grid(int, const int64_t *, int, problem **);
void mlopt_problem_destroy(problem *);
int mlopt_problem_set_boundary(problem *, int, int, int);
int mlopt_problem_add_level(problem *, int64_t, const int64_t *, const int64_t *, const double *);
int mlopt_problem_set_objective(problem *, point_fn *, void *);
int mlopt_problem_set_gradient(problem *, point_fn *, void *);
int mlopt_problem_set_stencil(problem *, int, const int *);
int mlopt_problem_set_hessian(problem *, point_fn *, void *);
int mlopt_problem_set_quadratic_i32(problem *, const int32_t *, const int32_t *, const double *, const double *);
int mlopt_problem_set_bounds(problem *, const double *, const double *);
int mlopt_solver_create(const problem *, solver **);
void mlopt_solver_destroy(solver *);
int mlopt_solver_set_option(solver *, const char *, const char *);
int mlopt_solver_set_monitor(solver *, int (*)(int64_t, int64_t, const double *, double, double, void *), void *);
int mlopt_minimize(solver *, double *);
int mlopt_trust_region_step(solver *, const double *, double, double *);
int mlopt_smallest_eigenpair(solver *, const double *, double *, double *);
int mlopt_check_derivatives(solver *, const double *);
int mlopt_solver_get_statistic(const solver *, const char *, double *);
int mlopt_solver_get_text_statistic(const solver *, const char *, const char **);
int mlopt_solver_get_active_set(const solver *, int *, double *);

static int failures;

#define EXPECT(condition) expect((condition), __LINE__)
static void expect(int holds, int line) {
  if (holds) return;
  fprintf(stderr, "line %d fails; the last error was: %s\n", line, mlopt_last_error());
  ++failures;
}

/* A chain of unit springs, fixed at its low end and pulled by a unit force at its free one: x[i] = i + 1. */
static int energy(int level, int64_t n, const double *x, double *f, void *user) {
  *f = x[0] * x[0] / 2 - x[n - 1];
  for (int64_t i = 1; i < n; ++i) *f += (x[i] - x[i - 1]) * (x[i] - x[i - 1]) / 2;
  return level != 0 || user != &failures ? -1 : 0;
}

static int forces(int level, int64_t n, const double *x, double *g, void *user) {
  for (int64_t i = 0; i < n; ++i) g[i] = x[i] - (i > 0 ? x[i - 1] : 0) - (i + 1 < n ? x[i + 1] - x[i] : 1);
  return level != 0 || user != NULL ? -1 : 0;
}

static int stiffness(int level, int64_t n, const double *x, double *values, void *user) {
  (void)level, (void)x, (void)user;
  for (int64_t i = 0; i < n; ++i) {
    values[3 * i] = values[3 * i + 2] = -1;
    values[3 * i + 1] = i + 1 < n ? 2 : 1;
  }
  return 0;
}

static int stop_at_once(int64_t iteration, int64_t n, const double *x, double f, double norm, void *user) {
  (void)user;
  return iteration == 0 && n == 40 && x[0] == 0 && f == 0 && norm == 1 ? 1 : -1;
}

static void chain(void) {
  const int64_t n = 40;
  const int offsets[] = {-1, 0, 1};
  const char *const methods[] = {"auto", "lbfgs", "newton", "rmtr"};
  double x[40] = {0};
  double f = 0;
  const char *word = "";
  problem *p = NULL;
  solver *s = NULL;
  EXPECT(!mlopt_problem_create_grid(1, &n, 1, &p) && !mlopt_problem_set_boundary(p, 0, 0, 1));
  EXPECT(!mlopt_problem_set_objective(p, energy, &failures) && !mlopt_problem_set_gradient(p, forces, NULL));
  EXPECT(!mlopt_problem_set_stencil(p, 3, offsets) && !mlopt_problem_set_hessian(p, stiffness, NULL));
  EXPECT(!mlopt_solver_create(p, &s) && !mlopt_check_derivatives(s, NULL));
  mlopt_problem_destroy(p);
  for (int k = 0; k < 4; ++k) {
    EXPECT(!mlopt_solver_set_option(s, "method", methods[k]) && !mlopt_minimize(s, x) && fabs(x[39] - 40) < 4e-5);
    EXPECT(!mlopt_solver_get_statistic(s, "objective", &f) && fabs(f + 20) < 1e-7);
    memset(x, 0, sizeof x);
  }
  EXPECT(!mlopt_solver_get_text_statistic(s, "method", &word) && strcmp(word, "rmtr") == 0);
  EXPECT(!mlopt_solver_set_monitor(s, stop_at_once, NULL) && mlopt_minimize(s, x) == 4);
  EXPECT(mlopt_minimize(s, NULL) == -1);
  mlopt_solver_destroy(s);
}

/* H = [2 -1; -1 2] has the eigenvalue 1 along (1, 1), and the linear term is -(1, 1). */
static void quadratic(void) {
  const int32_t row_start[] = {1, 2, 4};
  const int32_t columns[] = {1, 2, 1};
  const int64_t level_start[] = {0, 1, 2};
  const int64_t level_columns[] = {0, 0};
  const double values[] = {2, 2, -1};
  const double linear[] = {-1, -1};
  const double ones[] = {1, 1};
  const double upper[] = {0, INFINITY};
  double x[2] = {0};
  double number = 0;
  int active[2] = {0};
  problem *p = NULL;
  solver *s = NULL;
  EXPECT(!mlopt_problem_create(2, &p) && !mlopt_problem_set_quadratic_i32(p, row_start, columns, values, linear));
  EXPECT(!mlopt_problem_add_level(p, 1, level_start, level_columns, ones) && !mlopt_solver_create(p, &s));
  EXPECT(!mlopt_smallest_eigenpair(s, NULL, &number, NULL) && fabs(number - 1) < 1e-6);
  EXPECT(!mlopt_trust_region_step(s, NULL, sqrt(0.5), x) && fabs(x[0] - 0.5) < 1e-5);
  EXPECT(!mlopt_solver_get_statistic(s, "multiplier", &number) && fabs(number - 1) < 1e-4);
  EXPECT(!mlopt_problem_set_bounds(p, NULL, upper) && !mlopt_minimize(s, x) && x[0] == 0 &&
         fabs(x[1] - 0.5) < 1e-6);
  EXPECT(!mlopt_solver_get_active_set(s, active, x) && active[0] == 1 && active[1] == 0 && fabs(x[0] + 1.5) < 1e-5);
  mlopt_solver_destroy(s);
  mlopt_problem_destroy(p);
}

int main(void) {
  chain();
  quadratic();
  return failures != 0;
}
