#include "methods/standalone.hpp"

#include "linalg/error.hpp"
#include "methods/curvature_check.hpp"
#include "subproblem/subproblem_factory.hpp"

namespace mlopt {
namespace {

struct Model {
  Vector g;
  Hessian hessian;
};

bool is_within(const Box &box, const Vector &x) {
  Vector room(x.space());
  combine(1, x, -1, box.lower, room);
  const double above_lower = min_entry(room);
  combine(1, box.upper, -1, x, room);
  return !(std::min(above_lower, min_entry(room)) < 0);
}

Model model_at(Session &session, const Vector *x, HessianNeed need) {
  UserObjective &objective = session.objective(0);
  Vector point = x != nullptr ? clone(*x) : zeros(objective.space());
  if (objective.bounds() != nullptr && !is_within(*objective.bounds(), point))
    fail(MLOPT_ERROR_ARGUMENT, "x is outside the bounds; expected a point within them");
  Iterate iterate = objective.iterate_at(std::move(point), "the given point");
  Statistics &statistics = session.statistics();
  statistics.objective = iterate.f;
  statistics.gradient_norm = statistics.initial_gradient_norm = norm2(iterate.g);
  statistics.hessian_source = objective.hessian_source();
  Hessian hessian = objective.hessian(iterate.x, iterate.g, need);
  return {std::move(iterate.g), std::move(hessian)};
}

}  // namespace

void trust_region_step(Session &session, const Vector *x, double radius, Vector &step) {
  if (!(radius > 0 && radius < kInfinity))
    fail(MLOPT_ERROR_ARGUMENT, "radius is ", radius, "; expected a positive finite number");
  if (session.objective(0).bounds() != nullptr) {
    fail(MLOPT_ERROR_UNSUPPORTED,
         "the problem has bounds, which the trust-region step cannot honour; remove them or call mlopt_minimize");
  }
  const Settings &settings = session.settings();
  const auto solver = make_subproblem_solver(
      {settings.subproblem, settings.hierarchy, session.levels(), 0, [&] { session.check_time(); }, true});
  const Model model = model_at(session, x, solver->need());
  Statistics &statistics = session.statistics();
  if (statistics.gradient_norm / radius > 1e300) {
    fail(MLOPT_ERROR_ARGUMENT, "radius is ", radius, "; expected at least 1e-300 times the norm of the gradient, ",
         statistics.gradient_norm);
  }
  solver->set_hessian(model.hessian);
  statistics.subproblem = solver->name();
  const Step result = solver->solve(model.g, radius, 1);
  if (!all_finite(result.s)) fail(MLOPT_ERROR_NOT_FINITE, "the step overflows; rescale the problem or the radius");

  copy(result.s, step);
  statistics.hierarchy = solver->hierarchy_name();
  statistics.multiplier = result.multiplier;
  statistics.model_value = 0 - result.predicted_decrease;
  statistics.multiplier_updates = result.multiplier_updates;
  statistics.iterations = statistics.inner_iterations = result.iterations;
  if (!result.accurate) {
    fail(MLOPT_STOP_ITERATIONS, "subproblem=", solver->name(), " stopped after ", result.iterations,
         " iterations with a step that may not be optimal; raise subproblem_max_iterations, or try subproblem=ms");
  }
}

void smallest_eigenpair(Session &session, const Vector *x, double &value, Vector *vector) {
  const Eigenpair pair = accurate_lowest_pair(session, 0, model_at(session, x, HessianNeed::kCheapEntries).hessian);
  value = pair.value;
  if (vector != nullptr) copy(pair.vector, *vector);
  if (!pair.converged) {
    fail(MLOPT_STOP_ITERATIONS, "the eigenvalue search stopped at ", pair.value, " with a residual of ",
         pair.residual, ", which is only an upper bound; raise subproblem_max_iterations");
  }
}

}  // namespace mlopt
