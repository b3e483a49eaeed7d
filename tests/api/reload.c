/* Loads the library given as the argument, solves on two threads, and unloads it, again and again. First it does so
 * in a child whose parent has used OpenMP but never loaded the library. */
#include <dlfcn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sheet.h"

#define CALL(name) ((__typeof__(name) *)dlsym(library, #name))

enum { kSide = 255 };

static double load_and_solve(const char *path) {
  void *library = dlopen(path, RTLD_LAZY | RTLD_LOCAL);
  CHECK(library != NULL);
  const int64_t shape[2] = {kSide, kSide};
  mlopt_problem *problem = NULL;
  mlopt_solver *solver = NULL;
  double *x = calloc(kSide * kSide, sizeof *x);
  CHECK(CALL(mlopt_problem_create_grid)(2, shape, 1, &problem) == 0);
  CHECK(CALL(mlopt_problem_set_objective_gradient)(problem, sheet, NULL) == 0);
  CHECK(CALL(mlopt_solver_create)(problem, &solver) == 0);
  CHECK(CALL(mlopt_solver_set_options)(solver, "threads=2 max_iterations=1") == 0);
  CHECK(CALL(mlopt_minimize)(solver, x) >= 0);
  CALL(mlopt_problem_destroy)(problem);
  CALL(mlopt_solver_destroy)(solver);
  CHECK(dlclose(library) == 0);
  const double middle = x[kSide * kSide / 2];
  free(x);
  return middle;
}

int main(int argc, char **argv) {
  CHECK(argc == 2);
  int threads = 0;
#pragma omp parallel num_threads(2) reduction(+ : threads)
  ++threads;
  CHECK(threads == 2);
  const pid_t child = fork();
  if (child == 0) {
    alarm(30);
    _exit(load_and_solve(argv[1]) > 0 ? 0 : 1);
  }
  int outcome = -1;
  CHECK(waitpid(child, &outcome, 0) == child && outcome == 0);

  const double first = load_and_solve(argv[1]);
  for (int round = 0; round < 4; ++round) CHECK(load_and_solve(argv[1]) == first);
  return 0;
}
