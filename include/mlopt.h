/* mlopt: multilevel trust-region minimization for problems that live on a mesh.
 * SPDX-License-Identifier: BSD-3-Clause
 *
 * Describe the function in an mlopt_problem, create an mlopt_solver for it, and call mlopt_minimize.
 * A handle serves one thread at a time. Any number of solvers may run at once, on one problem or several. */
#ifndef MLOPT_H
#define MLOPT_H

#include <stdint.h>

#define MLOPT_VERSION_MAJOR 0
#define MLOPT_VERSION_MINOR 1
#define MLOPT_VERSION_PATCH 0

#ifdef __cplusplus
extern "C" {
#endif

/* The function: its unknowns, levels, callbacks and bounds. */
typedef struct mlopt_problem mlopt_problem;
/* The way to minimize it: options, the workspace that solves share, and the latest statistics. */
typedef struct mlopt_solver mlopt_solver;

/* ==== Statuses ==== */

/* The result of every call that returns int. Zero is success, which for a solve means convergence. A positive
 * status is a solve that ended early and left its best point in x. A negative status is an error. */
enum {
  MLOPT_SUCCESS = 0,
  MLOPT_STOP_ITERATIONS = 1,    /* max_iterations, or for a step or eigenpair subproblem_max_iterations */
  MLOPT_STOP_EVALUATIONS = 2,   /* max_evaluations was reached */
  MLOPT_STOP_TIME = 3,          /* max_seconds was reached */
  MLOPT_STOP_MONITOR = 4,       /* the monitor asked to stop */
  MLOPT_STOP_NO_PROGRESS = 5,   /* no step lowers f: rounding, a wrong gradient or the edge of the domain */
  MLOPT_STOP_UNBOUNDED = 6,     /* f appears to have no lower bound */
  MLOPT_ERROR_ARGUMENT = -1,    /* a bad argument, or a call out of order */
  MLOPT_ERROR_MEMORY = -2,      /* an allocation failed, or a size cannot fit */
  MLOPT_ERROR_CALLBACK = -3,    /* a callback returned a negative value or threw */
  MLOPT_ERROR_NOT_FINITE = -4,  /* f, g or the Hessian is undefined at a point where it is needed */
  MLOPT_ERROR_UNSUPPORTED = -5, /* the chosen method cannot solve this kind of problem */
  MLOPT_ERROR_DERIVATIVES = -6, /* mlopt_check_derivatives found a mismatch */
  MLOPT_ERROR_INTERNAL = -7     /* a fault in mlopt or in a library that it uses */
};

/* Why the calling thread's latest failed or stopped call ended as it did. Never NULL. The text lasts until
 * the thread's next such call. */
const char *mlopt_last_error(void);

/* Replaces that text, so that a wrapper in another language can report its own checks in the same way. */
void mlopt_set_last_error(const char *message);

/* A few words for a status, such as "converged". Never NULL. */
const char *mlopt_status_text(int status);

/* The version of the loaded library, as "major.minor.patch". */
const char *mlopt_version(void);

/* ==== Unknowns and levels ====
 * Level 0 is the finest. Every array is copied during the call. Handles may be destroyed in any order.
 * A call that fails changes nothing. A change to a problem reaches its solvers at their next solve. */

/* A problem in n >= 1 unknowns that form no grid. */
int mlopt_problem_create(int64_t n, mlopt_problem **problem);

/* A problem on a grid with dims = 1, 2 or 3 axes of shape[axis] >= 1 nodes, and `fields` unknowns at each node.
 * Field c of node (i, j, k) is x[c + fields*(i + shape[0]*(j + shape[1]*k))]. */
int mlopt_problem_create_grid(int dims, const int64_t *shape, int fields, mlopt_problem **problem);

/* Frees the handle. NULL is allowed. */
void mlopt_problem_destroy(mlopt_problem *problem);

enum {
  MLOPT_BOUNDARY_FIXED = 0,   /* the default: a given value lies one spacing beyond the last unknown */
  MLOPT_BOUNDARY_FREE = 1,    /* the last unknown lies on the boundary */
  MLOPT_BOUNDARY_PERIODIC = 2 /* the first node follows the last; both sides of the axis must say so */
};

/* Sets the two sides of a grid axis. Axes count from 0. */
int mlopt_problem_set_boundary(mlopt_problem *problem, int axis, int low, int high);

/* The number of levels that the callbacks may be asked about, the finest included. */
int mlopt_problem_level_count(const mlopt_problem *problem, int *count);

/* The number of unknowns on a level. */
int mlopt_problem_level_size(const mlopt_problem *problem, int level, int64_t *n);

/* Writes the dims node counts of a grid's level. The callbacks treat that level as a uniform grid of this
 * shape that covers the same domain. Set the boundaries first, since the shapes depend on them. */
int mlopt_problem_level_shape(const mlopt_problem *problem, int level, int64_t *shape);

/* Sparse matrices are passed as compressed rows. row_start[0], which is 0 or 1, is the base of all indices.
 * The columns of a row may come in any order, and repeated ones add up. Pass a symmetric matrix whole or pass
 * one of its triangles. Each call has a twin, ending in _i32, for 32-bit indices. */

/* Adds a level of coarse_n unknowns below the coarsest one so far. The matrix is the prolongation from the new
 * level, with one row for each unknown of the level above. On a grid these levels replace the grid's own. */
int mlopt_problem_add_level(mlopt_problem *problem, int64_t coarse_n, const int64_t *row_start,
                            const int64_t *columns, const double *weights);
int mlopt_problem_add_level_i32(mlopt_problem *problem, int64_t coarse_n, const int32_t *row_start,
                                const int32_t *columns, const double *weights);

/* For algebraic coarsening: each run of `size` consecutive unknowns belongs to one node. */
int mlopt_problem_set_block_size(mlopt_problem *problem, int size);

/* For algebraic coarsening: `count` vectors of n entries, one after another, that cost almost no energy, such
 * as the rigid-body modes of elasticity. A count of 0 restores the default, one constant for each field. */
int mlopt_problem_set_near_null_space(mlopt_problem *problem, int count, const double *vectors);

/* ==== Callbacks ====
 * They are called one at a time, on the thread that called the solver. Their arrays are valid during the call
 * only. Return 0 on success, a positive value if x is outside the domain of f (the solver then tries a shorter
 * step), or a negative value to abort the solve. */

typedef int (*mlopt_objective_fn)(int level, int64_t n, const double *x, double *f, void *user);
typedef int (*mlopt_gradient_fn)(int level, int64_t n, const double *x, double *g, void *user);
typedef int (*mlopt_objective_gradient_fn)(int level, int64_t n, const double *x, double *f, double *g, void *user);
typedef int (*mlopt_hessian_vector_fn)(int level, int64_t n, const double *x, const double *v, double *hv,
                                       void *user);
typedef int (*mlopt_hessian_fn)(int level, int64_t n, const double *x, double *values, void *user);

/* A solve needs f and g, from two callbacks or from one. A NULL callback removes the one that was set. */
int mlopt_problem_set_objective(mlopt_problem *problem, mlopt_objective_fn callback, void *user);
int mlopt_problem_set_gradient(mlopt_problem *problem, mlopt_gradient_fn callback, void *user);
int mlopt_problem_set_objective_gradient(mlopt_problem *problem, mlopt_objective_gradient_fn callback, void *user);

/* Optional: the product of the Hessian at x with v. */
int mlopt_problem_set_hessian_vector(mlopt_problem *problem, mlopt_hessian_vector_fn callback, void *user);

/* Optional, on a grid: the nodes that the Hessian couples, as `count` offsets of dims ints each. List the
 * centre, and each offset together with its opposite. It replaces any patterns. A count of 0 removes both. */
int mlopt_problem_set_stencil(mlopt_problem *problem, int count, const int *offsets);

/* Optional: where the Hessian of a level has entries. On that level it replaces the stencil. */
int mlopt_problem_set_sparsity(mlopt_problem *problem, int level, const int64_t *row_start, const int64_t *columns);
int mlopt_problem_set_sparsity_i32(mlopt_problem *problem, int level, const int32_t *row_start,
                                   const int32_t *columns);

/* Optional: the Hessian's entries, in the order of the stencil or the pattern. With a stencil, the coupling of
 * field `row` at `node` to field `col` at the offset `entry` is
 * values[col + fields*(row + fields*(entry + count*node))]. An entry that reaches beyond a side that is not
 * periodic is ignored. The values are zero on entry. */
int mlopt_problem_set_hessian(mlopt_problem *problem, mlopt_hessian_fn callback, void *user);

/* The number of values that this callback writes on a level. */
int mlopt_problem_hessian_size(const mlopt_problem *problem, int level, int64_t *count);

/* Defines f(x) = linear'x + x'Hx/2 in place of the callbacks, until one for f or g is set. A NULL `linear` is
 * zero. */
int mlopt_problem_set_quadratic(mlopt_problem *problem, const int64_t *row_start, const int64_t *columns,
                                const double *values, const double *linear);
int mlopt_problem_set_quadratic_i32(mlopt_problem *problem, const int32_t *row_start, const int32_t *columns,
                                    const double *values, const double *linear);

/* Nonzero declares that the callbacks can evaluate every level. Until then they are given level 0 only. */
int mlopt_problem_set_coarse_evaluation(mlopt_problem *problem, int enabled);

/* Requires lower <= x <= upper. Either array may be NULL, and entries may be infinite. Equal bounds fix an
 * unknown. The start is projected onto the bounds, and no callback is given a point outside them. */
int mlopt_problem_set_bounds(mlopt_problem *problem, const double *lower, const double *upper);

/* ==== Solvers and options ==== */

/* A solver with default options, and then those in the environment variable MLOPT_OPTIONS. */
int mlopt_solver_create(const mlopt_problem *problem, mlopt_solver **solver);

/* Frees the handle and its workspace. NULL is allowed. */
void mlopt_solver_destroy(mlopt_solver *solver);

/* Sets any option from text. Letter case and surrounding spaces do not matter, `-` may stand for `_`, and
 * numbers may be written as in Fortran (1d-8). The locale is not consulted. */
int mlopt_solver_set_option(mlopt_solver *solver, const char *name, const char *value);

/* Set a numeric option, or a switch from 0 or 1. */
int mlopt_solver_set_option_integer(mlopt_solver *solver, const char *name, int64_t value);
int mlopt_solver_set_option_real(mlopt_solver *solver, const char *name, double value);

/* Sets options from lines of name=value, all or none. Several on a line are parted by spaces, commas or
 * semicolons, and `#` starts a comment. */
int mlopt_solver_set_options(mlopt_solver *solver, const char *text);

/* An option's value as text that mlopt_solver_set_option accepts. It lasts until this call is made again. */
int mlopt_solver_get_option(mlopt_solver *solver, const char *name, const char **value);

/* The value of a numeric option, or of a switch as 0 or 1. */
int mlopt_solver_get_option_integer(const mlopt_solver *solver, const char *name, int64_t *value);
int mlopt_solver_get_option_real(const mlopt_solver *solver, const char *name, double *value);

/* List the options, with index in [0, count). `values` describes what the option accepts. Any output of
 * mlopt_option_describe may be NULL. The texts last as long as the library is loaded. */
int mlopt_option_count(int *count);
int mlopt_option_describe(int index, const char **name, const char **values, const char **default_value,
                          const char **help);

/* Called after each iteration on the finest level, and for the start as iteration 0, with the best point so far.
 * It may read statistics, and options that it sets take effect in the next solve.
 * Return 0 to go on, a positive value to stop, or a negative value to abort. */
typedef int (*mlopt_monitor_fn)(int64_t iteration, int64_t n, const double *x, double f, double gradient_norm,
                                void *user);
int mlopt_solver_set_monitor(mlopt_solver *solver, mlopt_monitor_fn callback, void *user);

/* Sends the log to a callback, a line at a time and without the newline, whatever the option `log` says.
 * Without a callback the log goes to stderr, and only if that option is on. */
typedef void (*mlopt_log_fn)(const char *line, void *user);
int mlopt_solver_set_log(mlopt_solver *solver, mlopt_log_fn callback, void *user);

/* ==== Solving ==== */

/* Minimizes f from the start in x. Whatever the status, x is left at the best point that was accepted. */
int mlopt_minimize(mlopt_solver *solver, double *x);

/* Writes the global minimizer of g's + s'Hs/2 subject to |s|_2 <= radius, where g and H are taken at x, or at
 * zero if x is NULL. The option `subproblem` picks the method. A problem with bounds is refused. */
int mlopt_trust_region_step(mlopt_solver *solver, const double *x, double radius, double *step);

/* Writes the smallest eigenvalue of the Hessian at x (at zero if x is NULL) and, unless `vector` is NULL, an
 * eigenvector of unit length. x must be within any bounds, but the Hessian is not reduced to the free unknowns. */
int mlopt_smallest_eigenpair(mlopt_solver *solver, const double *x, double *value, double *vector);

/* Compares g with f, Hv and the entries with g, and the declared stencil or pattern with the truth, at x (at
 * zero if x is NULL). A mismatch is MLOPT_ERROR_DERIVATIVES, and mlopt_last_error names the worst unknown. */
int mlopt_check_derivatives(mlopt_solver *solver, const double *x);

/* ==== Results of the latest solve ==== */

/* A numeric statistic, such as iterations, objective, gradient_norm, multiplier or work. `work` counts the
 * smoothing sweeps and Hessian products on all levels, each weighted by its level's share of n. */
int mlopt_solver_get_statistic(const mlopt_solver *solver, const char *name, double *value);

/* A count on one level, for level in [0, the statistic `levels`). */
int mlopt_solver_get_level_statistic(const mlopt_solver *solver, const char *name, int level, double *value);

/* A statistic that is a word, such as the method that ran. It lasts until the next solve. */
int mlopt_solver_get_text_statistic(const mlopt_solver *solver, const char *name, const char **value);

/* List the statistics, with index in [0, count). `kind` is "number", "level" or "text". A "level" statistic can
 * also be read as a number, which is its count on the finest level. Any output may be NULL. */
int mlopt_statistic_count(int *count);
int mlopt_statistic_describe(int index, const char **name, const char **kind, const char **help);

enum { MLOPT_ACTIVE_LOWER = -1, MLOPT_ACTIVE_NONE = 0, MLOPT_ACTIVE_UPPER = 1, MLOPT_ACTIVE_FIXED = 2 };

/* After mlopt_minimize, writes for each of the n unknowns which bound holds it and with what multiplier. The
 * multiplier is the gradient's entry: >= 0 at a lower bound, <= 0 at an upper bound, and 0 where the unknown
 * is free. Either array may be NULL. */
int mlopt_solver_get_active_set(const mlopt_solver *solver, int *active, double *multipliers);

#ifdef __cplusplus
}
#endif
#endif
