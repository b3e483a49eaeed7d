/* Solvers at once on several threads and one problem, inside one another's callbacks, inside an OpenMP region, and
 * in a forked child. Each must give the bits that it gives alone. With the argument "posix" it leaves OpenMP and
 * fork out, since ThreadSanitizer can follow neither. */
#include <pthread.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "sheet.h"

enum { kJobs = 6, kSmallSide = 31, kThreadedSide = 255 };

static const char *const kOptions[kJobs] = {"method=auto",
                                            "method=rmtr",
                                            "method=newton subproblem=gltr",
                                            "method=lbfgs",
                                            "method=newton subproblem=ms",
                                            "method=newton subproblem=mms"};

typedef struct {
  mlopt_problem *problem;
  const char *options;
  double *alone; /* the solution, once it is known */
} Job;

static mlopt_problem *make_sheet(int64_t side) {
  const int64_t shape[2] = {side, side};
  mlopt_problem *problem = NULL;
  CHECK(mlopt_problem_create_grid(2, shape, 1, &problem) == 0);
  CHECK(mlopt_problem_set_objective_gradient(problem, sheet, NULL) == 0);
  return problem;
}

static void solve(Job *job, mlopt_monitor_fn monitor, void *user) {
  int64_t n = 0;
  mlopt_solver *solver = NULL;
  CHECK(mlopt_problem_level_size(job->problem, 0, &n) == 0);
  double *x = calloc(n, sizeof *x);
  CHECK(mlopt_solver_create(job->problem, &solver) == 0);
  CHECK(mlopt_solver_set_options(solver, job->options) == 0);
  CHECK(mlopt_solver_set_monitor(solver, monitor, user) == 0);
  CHECK(mlopt_solver_set_option(solver, job->options, "") == MLOPT_ERROR_ARGUMENT);
  CHECK(mlopt_minimize(solver, x) == 0);
  /* The message is this thread's own, unless a nested solve has replaced it. */
  CHECK(monitor != NULL || strstr(mlopt_last_error(), job->options) != NULL);
  mlopt_solver_destroy(solver);
  if (job->alone == NULL) {
    job->alone = x;
    return;
  }
  CHECK(memcmp((const char *)x, (const char *)job->alone, n * sizeof *x) == 0);
  free(x);
}

static void *solve_on_thread(void *job) {
  solve(job, NULL, NULL);
  return NULL;
}

static int solve_inside(int64_t iteration, int64_t n, const double *x, double f, double norm, void *job) {
  (void)n, (void)x, (void)f, (void)norm;
  if (iteration == 1) solve(job, NULL, NULL);
  return 0;
}

static void with_openmp_and_fork(void) {
  Job job = {make_sheet(kThreadedSide), "threads=2", NULL};
  solve(&job, NULL, NULL);
#pragma omp parallel num_threads(2)
  solve(&job, NULL, NULL);
  const pid_t child = fork();
  if (child == 0) {
    alarm(120);
    solve(&job, NULL, NULL);
    _exit(0);
  }
  int outcome = -1;
  CHECK(waitpid(child, &outcome, 0) == child && outcome == 0);
  mlopt_problem_destroy(job.problem);
  free(job.alone);
}

int main(int argc, char **argv) {
  mlopt_problem *problem = make_sheet(kSmallSide);
  Job jobs[kJobs];
  pthread_t threads[kJobs];
  /* The threads come first, so that they also race to the library's first use. */
  for (int k = 0; k < kJobs; ++k) {
    jobs[k] = (Job){problem, kOptions[k], NULL};
    CHECK(pthread_create(&threads[k], NULL, solve_on_thread, &jobs[k]) == 0);
  }
  for (int k = 0; k < kJobs; ++k) {
    CHECK(mlopt_problem_set_objective_gradient(problem, sheet, NULL) == 0);
    CHECK(pthread_join(threads[k], NULL) == 0);
  }
  for (int k = 0; k < kJobs; ++k) solve(&jobs[k], NULL, NULL);
  for (int k = 0; k < kJobs; ++k) solve(&jobs[k], solve_inside, &jobs[(k + 1) % kJobs]);
  for (int k = 0; k < kJobs; ++k) free(jobs[k].alone);
  mlopt_problem_destroy(problem);
  if (argc < 2 || strcmp(argv[1], "posix") != 0) with_openmp_and_fork();
  return 0;
}
