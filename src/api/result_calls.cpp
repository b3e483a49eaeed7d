// The C calls that tell how a call ended: statuses, statistics and the active set. Also the version.
#include "api/solver_handle.hpp"
#include "api/statistic_table.hpp"

#define MLOPT_DOTTED(a, b, c) #a "." #b "." #c
#define MLOPT_VERSION_TEXT(a, b, c) MLOPT_DOTTED(a, b, c)

namespace mlopt {
namespace {

// Runs the body of a C call on the statistic of this name, and writes its result.
template <class Value, class Read>
int get_statistic(const mlopt_solver *solver, const char *name, Value *value, const Read &read,
                  const char *call = __builtin_FUNCTION()) {
  const auto checked = [&] {
    required(solver, "solver");
    required(name, "name");
    required(value, "value");
    if (!solver->has_results) fail(MLOPT_ERROR_ARGUMENT, "solver has no statistics yet; expected a solve first");
    *value = read(Results{solver->statistics, solver->workspace, solver->ignored_options});
  };
  return guarded(checked, call);
}

}  // namespace
}  // namespace mlopt

using namespace mlopt;

const char *mlopt_last_error() { return last_error(); }

void mlopt_set_last_error(const char *message) { set_last_error("", message != nullptr ? message : ""); }

const char *mlopt_version() {
  return MLOPT_VERSION_TEXT(MLOPT_VERSION_MAJOR, MLOPT_VERSION_MINOR, MLOPT_VERSION_PATCH);
}

const char *mlopt_status_text(int status) {
  constexpr std::pair<int, const char *> kTexts[] = {
      {MLOPT_SUCCESS, "converged"},
      {MLOPT_STOP_ITERATIONS, "iteration limit reached"},
      {MLOPT_STOP_EVALUATIONS, "evaluation limit reached"},
      {MLOPT_STOP_TIME, "time limit reached"},
      {MLOPT_STOP_MONITOR, "stopped by the monitor"},
      {MLOPT_STOP_NO_PROGRESS, "no further progress"},
      {MLOPT_STOP_UNBOUNDED, "unbounded below"},
      {MLOPT_ERROR_ARGUMENT, "bad argument"},
      {MLOPT_ERROR_MEMORY, "out of memory"},
      {MLOPT_ERROR_CALLBACK, "aborted by a callback"},
      {MLOPT_ERROR_NOT_FINITE, "function undefined or not finite"},
      {MLOPT_ERROR_UNSUPPORTED, "unsupported by this method"},
      {MLOPT_ERROR_DERIVATIVES, "derivatives do not match"},
      {MLOPT_ERROR_INTERNAL, "internal error"},
  };
  for (const auto &[known, words] : kTexts) {
    if (status == known) return words;
  }
  return "unknown status";
}

int mlopt_solver_get_statistic(const mlopt_solver *solver, const char *name, double *value) {
  return get_statistic(solver, name, value, [&](const Results &results) { return statistic_value(results, name); });
}

int mlopt_solver_get_level_statistic(const mlopt_solver *solver, const char *name, int level, double *value) {
  return get_statistic(solver, name, value,
                       [&](const Results &results) { return level_statistic_value(results, name, level); });
}

int mlopt_solver_get_text_statistic(const mlopt_solver *solver, const char *name, const char **value) {
  return get_statistic(solver, name, value,
                       [&](const Results &results) { return statistic_text(results, name).c_str(); });
}

int mlopt_statistic_count(int *count) {
  return guarded([&] { *required(count, "count") = static_cast<int>(statistic_table().size()); });
}

int mlopt_statistic_describe(int index, const char **name, const char **kind, const char **help) {
  return guarded([&] {
    require_within("index", index, 0, std::ssize(statistic_table()) - 1);
    const Statistic &statistic = statistic_table()[index];
    write_if_wanted(name, statistic.name);
    write_if_wanted(kind, statistic.kind());
    write_if_wanted(help, statistic.help);
  });
}

int mlopt_solver_get_active_set(const mlopt_solver *solver, int *active, double *multipliers) {
  return guarded([&] {
    const ActiveSet &set = required(solver, "solver")->active_set;
    if (!set.known) {
      fail(MLOPT_ERROR_ARGUMENT, "solver has no active set; expected a finished mlopt_minimize that evaluated g");
    }
    const bool bounded = !set.states.empty();
    for (Index i = 0, n = solver->problem->snapshot()->size; i < n; ++i) {
      if (active != nullptr) active[i] = bounded ? int{set.states[i]} : int{MLOPT_ACTIVE_NONE};
      if (multipliers != nullptr) multipliers[i] = bounded ? set.multipliers[i] : 0;
    }
  });
}
