#include "methods/standalone.hpp"

#include "linalg/error.hpp"
#include "methods/lowest_eigenpair.hpp"
#include "objective/dense_recovery.hpp"
#include "subproblem/subproblem_factory.hpp"

namespace mlopt {
namespace {

bool is_within(const Box &box, const Vector &x) {
  Vector room(x.space());
  combine(1, x, -1, box.lower, room);
  const double above_lower = min_entry(room);
  combine(1, box.upper, -1, x, room);
  return !(std::min(above_lower, min_entry(room)) < 0);
}

Iterate point_at(Session &session, const Vector *x) {
  UserObjective &objective = session.objective(0);
  Vector point = x != nullptr ? clone(*x) : zeros(objective.space());
  if (objective.bounds() != nullptr && !is_within(*objective.bounds(), point))
    fail(MLOPT_ERROR_ARGUMENT, "x is outside the bounds; expected a point within them");
  Iterate iterate = objective.iterate_at(std::move(point), "the given point");
  Statistics &statistics = session.statistics();
  statistics.objective = iterate.f;
  statistics.gradient_norm = statistics.initial_gradient_norm = norm2(iterate.g);
  statistics.hessian_source = objective.hessian_source();
  return iterate;
}

// Products alone can be too slow for a badly conditioned Hessian. If n of them would give its entries, this limits
// the first attempt to a few times that cost, and returns true.
bool limit_first_attempt(Session &session, int &max_iterations) {
  const Space space = session.levels().space(0);
  const Index limit = 100 + 2 * space.global_size();
  if (session.objective(0).abilities().hessian_entries || space.workspace().communicator != nullptr ||
      space.global_size() > kLargestDenseRecovery || limit >= max_iterations) {
    return false;
  }
  max_iterations = static_cast<int>(limit);
  return true;
}

Step solve_alone(Session &session, const SubproblemSettings &settings, const Iterate &point, double radius) {
  const auto solver = make_subproblem_solver(
      {settings, session.settings().hierarchy, session.levels(), 0, [&] { session.check_time(); }, true});
  solver->set_hessian(session.objective(0).hessian(point.x, point.g, solver->need()));
  session.statistics().subproblem = solver->name();
  Step step = solver->solve(point.g, radius, 1);
  session.statistics().coarsening = solver->hierarchy_name();
  return step;
}

}  // namespace

void trust_region_step(Session &session, const Vector *x, double radius, Vector &step) {
  if (!(radius > 0 && radius < kInfinity))
    fail(MLOPT_ERROR_ARGUMENT, "radius is ", radius, "; expected a positive finite number");
  if (session.objective(0).bounds() != nullptr) {
    fail(MLOPT_ERROR_UNSUPPORTED,
         "the problem has bounds, which the trust-region step cannot honour; remove them or call mlopt_minimize");
  }
  const Iterate point = point_at(session, x);
  Statistics &statistics = session.statistics();
  if (statistics.gradient_norm / radius > 1e300) {
    fail(MLOPT_ERROR_ARGUMENT, "radius is ", radius, "; expected at least 1e-300 times the norm of the gradient, ",
         statistics.gradient_norm);
  }
  SubproblemSettings settings = session.settings().subproblem;
  const bool may_retry =
      settings.kind == SubproblemKind::kAuto && limit_first_attempt(session, settings.max_iterations);
  Step result = solve_alone(session, settings, point, radius);
  if (!result.accurate && may_retry) {
    settings.kind = SubproblemKind::kMs;
    result = solve_alone(session, settings, point, radius);
  }
  if (!all_finite(result.s)) fail(MLOPT_ERROR_NOT_FINITE, "the step overflows; rescale the problem or the radius");

  copy(result.s, step);
  statistics.multiplier = result.multiplier;
  statistics.model_value = 0 - result.predicted_decrease;
  statistics.multiplier_updates = result.multiplier_updates;
  statistics.iterations = statistics.inner_iterations = result.iterations;
  if (!result.accurate) {
    fail(MLOPT_STOP_ITERATIONS, "subproblem=", statistics.subproblem, " stopped after ", result.iterations,
         " iterations with a step that may not be optimal; raise subproblem_max_iterations, or try subproblem=ms");
  }
}

void smallest_eigenpair(Session &session, const Vector *x, double &value, Vector *vector) {
  const Iterate point = point_at(session, x);
  const auto search = [&](HessianNeed need, int max_iterations) {
    return accurate_lowest_pair(session, session.objective(0).hessian(point.x, point.g, need), max_iterations);
  };
  int first_limit = session.settings().subproblem.max_iterations;
  const bool may_retry = limit_first_attempt(session, first_limit);
  Eigenpair pair = search(HessianNeed::kCheapEntries, first_limit);
  if (!pair.converged && may_retry)
    pair = search(HessianNeed::kExactEntries, session.settings().subproblem.max_iterations);
  value = pair.value;
  if (vector != nullptr) copy(pair.vector, *vector);
  if (!pair.converged) {
    fail(MLOPT_STOP_ITERATIONS, "the eigenvalue search stopped at ", pair.value, " with a residual of ",
         pair.residual, ", which is only an upper bound; raise subproblem_max_iterations");
  }
}

}  // namespace mlopt
