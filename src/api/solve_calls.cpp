// The C calls that run a solver.
#include <cstdio>

#include "api/assembly.hpp"
#include "api/declared_structure.hpp"
#include "api/memory_limit.hpp"
#include "api/option_table.hpp"
#include "api/solver_handle.hpp"
#include "api/user_functions.hpp"
#include "methods/standalone.hpp"

namespace mlopt {
namespace {

// No method works with less than the first. The second is what a multilevel solve is likely to need.
constexpr double kLeastBytesPerUnknown = 5 * sizeof(double);
constexpr double kUsualBytesPerUnknown = 256;

Observers observers_of(const mlopt_solver &solver, Host &host) {
  Observers observers;
  if (solver.log) {
    observers.log = [log = solver.log, &host](const std::string &line) {
      host.succeeds("log", [&] {
        log.function(line.c_str(), log.user);
        return 0;
      });
    };
  } else if (solver.settings.log) {
    observers.log = [](const std::string &line) { std::fprintf(stderr, "%s\n", line.c_str()); };
  }
  if (solver.monitor) {
    observers.monitor = [monitor = solver.monitor, &host](const IterationRecord &record, const Vector &x) {
      const auto call = [&] {
        return monitor.function(record.iteration, x.size(), x.data(), record.f, record.gradient_norm, monitor.user);
      };
      if (!host.succeeds("monitor", call))
        fail(MLOPT_STOP_MONITOR, "the monitor stopped iteration ", record.iteration);
    };
  }
  return observers;
}

void report_ignored_options(mlopt_solver &solver, const Settings &settings, const Observers &observers) {
  for (const Option *option : ignored_options(settings, solver.statistics)) {
    solver.ignored_options += text(solver.ignored_options.empty() ? "" : " ", option->name);
    if (observers.log) observers.log(text("option ", option->name, " was ignored: it needs ", option->needs.text));
  }
}

// Holds a solver for one call, so that a callback can neither run it again nor free it underfoot.
class Occupation {
 public:
  explicit Occupation(mlopt_solver &solver) : solver_(solver) {
    if (solver.busy.exchange(true)) {
      fail(MLOPT_ERROR_ARGUMENT,
           "solver is already running; a nested or concurrent call needs a solver of its own");
    }
  }
  Occupation(const Occupation &) = delete;
  Occupation &operator=(const Occupation &) = delete;
  ~Occupation() {
    if (solver_.destroy_when_idle) {
      delete &solver_;
    } else {
      solver_.busy = false;
    }
  }

 private:
  mlopt_solver &solver_;
};

// Calls body(session, description, x), where x stands for the caller's point or is null. The session has its own
// copy of the problem and the options. The latest results are dropped only once the arguments have passed.
template <class Body>
int run_session(mlopt_solver &solver, const double *point, const char *call, const Body &body) {
  const Occupation occupation(solver);
  Host host(solver.statistics.callback_seconds);
  const std::shared_ptr<const Description> description = solver.problem->snapshot();
  const auto n = static_cast<double>(description->size);
  require_memory(kLeastBytesPerUnknown * n, text("a problem in ", description->size, " unknowns"));
  if (point != nullptr) require_finite("x", point, description->size);
  solver.workspace.arena.expect(static_cast<std::size_t>(std::min(kUsualBytesPerUnknown * n, memory_limit() / 4)));
  const Problem problem = assemble_problem(*description, solver.workspace, host);
  const Settings settings = solver.settings;
  const Observers observers = observers_of(solver, host);

  solver.active_set = {};
  solver.ignored_options.clear();
  solver.has_results = true;
  const auto run = [&] {
    Session session(problem, settings, observers, solver.statistics);
    Vector x = borrowed(problem.levels->space(0), point);
    body(session, *description, x ? &x : nullptr);
  };
  int status = guarded(run, call);
  if (status >= 0) {
    const int failure = guarded([&] { report_ignored_options(solver, settings, observers); }, call);
    if (failure != MLOPT_SUCCESS) status = failure;
  }
  return solver.statistics.status = status;
}

// The finest level, and the next if the callbacks can evaluate it: a fault on one coarse level is on them all.
void check_levels(Session &session, const Description &description, const Vector *given) {
  if (description.quadratic) return;  // it has no derivatives of the user's
  Vector x = given != nullptr ? clone(*given) : zeros(session.levels().space(0));
  check_derivatives(session.objective(0), x, declared_structure(description.level(0), x.space()));
  if (session.evaluable_levels() == 1) return;
  x = session.levels().sampled(0, x);
  try {
    check_derivatives(session.objective(1), x, declared_structure(description.level(1), x.space()));
  } catch (const Failure &failure) {  // the sampled point need not be in the domain
    if (failure.status() != MLOPT_ERROR_NOT_FINITE) throw;
  }
}

// Runs the body of a C call: check() on its arguments, and then a session.
template <class Check, class Body>
int solve(mlopt_solver *solver, const double *x, const Check &check, const Body &body,
          const char *call = __builtin_FUNCTION()) {
  int status = MLOPT_SUCCESS;
  const auto checked = [&] {
    required(solver, "solver");
    check();
    status = run_session(*solver, x, call, body);
  };
  const int refusal = guarded(checked, call);
  return refusal != MLOPT_SUCCESS ? refusal : status;
}

}  // namespace
}  // namespace mlopt

using namespace mlopt;

int mlopt_minimize(mlopt_solver *solver, double *x) {
  return solve(
      solver, x, [&] { required(x, "x"); },
      [&](Session &session, const Description &, Vector *point) {
        minimize_with_active_set(session, *point, solver->active_set);
      });
}

int mlopt_trust_region_step(mlopt_solver *solver, const double *x, double radius, double *step) {
  const auto check = [&] {
    required(step, "step");
    if (!std::isfinite(radius) || radius <= 0) {
      fail(MLOPT_ERROR_ARGUMENT, "radius is ", radius, "; expected a positive finite number");
    }
  };
  return solve(solver, x, check, [&](Session &session, const Description &, const Vector *point) {
    Vector result(session.levels().space(0), step);
    const Vector kept = step == x ? clone(*point) : Vector();
    trust_region_step(session, kept ? &kept : point, radius, result);
  });
}

int mlopt_smallest_eigenpair(mlopt_solver *solver, const double *x, double *value, double *vector) {
  const auto check = [&] { required(value, "value"); };
  return solve(solver, x, check, [&](Session &session, const Description &, const Vector *point) {
    Vector result(session.levels().space(0), vector);
    const Vector kept = x != nullptr && vector == x ? clone(*point) : Vector();
    smallest_eigenpair(session, kept ? &kept : point, *value, result ? &result : nullptr);
  });
}

int mlopt_check_derivatives(mlopt_solver *solver, const double *x) {
  const auto no_other_arguments = [] {};
  return solve(solver, x, no_other_arguments, check_levels);
}
