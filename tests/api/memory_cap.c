/* Under a cap on the address space, a solve converges or says that it is out of memory, and the solver lives on. */
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "sheet.h"

static void allow_megabytes_more(long megabytes) {
  long pages = 0;
  char line[128];
  FILE *usage = fopen("/proc/self/statm", "r");
  CHECK(usage != NULL && fgets(line, sizeof line, usage) != NULL && (pages = atol(line)) > 0);
  fclose(usage);
  struct rlimit cap;
  CHECK(getrlimit(RLIMIT_AS, &cap) == 0);
  cap.rlim_cur = pages * sysconf(_SC_PAGESIZE) + (megabytes << 20);
  CHECK(setrlimit(RLIMIT_AS, &cap) == 0);
}

static mlopt_solver *make_solver(int64_t side, const char *options) {
  const int64_t shape[2] = {side, side};
  mlopt_problem *problem = NULL;
  mlopt_solver *solver = NULL;
  CHECK(mlopt_problem_create_grid(2, shape, 1, &problem) == 0);
  CHECK(mlopt_problem_set_objective_gradient(problem, sheet, NULL) == 0);
  CHECK(mlopt_solver_create(problem, &solver) == 0);
  CHECK(mlopt_solver_set_options(solver, options) == 0);
  mlopt_problem_destroy(problem);
  return solver;
}

enum { kSide = 255 };
static double x[kSide * kSide];

static void raise_the_cap_until_it_solves(const char *options) {
  mlopt_solver *solver = make_solver(kSide, options);
  int refusals = 0;
  for (long megabytes = 1;; megabytes += 1 + megabytes / 2, ++refusals) {
    allow_megabytes_more(megabytes);
    const int status = mlopt_minimize(solver, x);
    if (status >= 0) break;
    CHECK(status == MLOPT_ERROR_MEMORY && strstr(mlopt_last_error(), "memory") != NULL && megabytes < 1000);
  }
  CHECK(refusals > 0 && x[kSide * kSide / 2] > 0);
  memset(x, 0, sizeof x);
  mlopt_solver_destroy(solver);
}

int main(void) {
  alarm(120);
  raise_the_cap_until_it_solves("threads=2");
  raise_the_cap_until_it_solves("method=newton subproblem=ms max_iterations=1");

  allow_megabytes_more(64);
  mlopt_solver *solver = make_solver(20000, "");
  CHECK(mlopt_minimize(solver, x) == MLOPT_ERROR_MEMORY && strstr(mlopt_last_error(), "needs at least") != NULL);
  mlopt_solver_destroy(solver);
  return 0;
}
