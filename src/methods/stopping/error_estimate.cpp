#include "methods/stopping/error_estimate.hpp"

#include "linalg/box.hpp"

namespace mlopt {
namespace {

double cycle_size(LocalModel &model, const Vector &residual) {
  if (model.cycle() == nullptr) return 0;
  Vector step(residual.space());
  model.cycle()->multiply(residual, step);
  return norm_inf(step);
}

}  // namespace

void settle_model(LocalModel &model, const Iterate &iterate, const Box *bounds) {
  model.set_damping({});
  model.set_mask(bounds != nullptr ? free_mask(*bounds, iterate.x, iterate.g) : Vector());
  if (!model.is_nearly_current()) model.update(iterate);
}

ErrorEstimate estimate_error(LocalModel &model, const Iterate &iterate, const Box *bounds, double limit,
                             const Operator *approximate_inverse) {
  settle_model(model, iterate, bounds);
  const Vector projected = bounds != nullptr ? projected_gradient(*bounds, iterate.x, iterate.g) : Vector();
  const bool multigrid = model.system().entries_are_exact();
  const double condition = multigrid ? model.known_condition() : kInfinity;
  double unresolved = 1;  // a factor for what the solve has not reached

  CgSettings settings;
  settings.preconditioner = approximate_inverse;
  settings.relative_residual = multigrid ? 1e-10 : 1e-5;
  settings.max_iterations = static_cast<int>(std::min<Index>(20 + 2 * iterate.x.space().global_size(), 100000));
  const auto is_settled = [&](const CgProgress &progress, const Vector &s) {
    const double size = norm_inf(s);
    if (size > limit) return true;
    if (2 * size * condition <= limit) {
      unresolved = condition;
      return true;
    }
    // Without a cycle, what is left of the residual may stand for much more of the step.
    const double left =
        multigrid ? 1e-2 : std::min(1e-3, 1e-5 * limit / size * (approximate_inverse != nullptr ? 10 : 1));
    return progress.last_decrease <= 1e-3 * progress.predicted_decrease &&
           progress.residual_norm <= left * progress.initial_residual_norm;
  };
  bool judged = false;
  settings.is_done = [&](const CgProgress &progress, const Vector &s, double /*length*/, const Vector & /*d*/) {
    judged = is_settled(progress, s);
    return judged;
  };
  CgResult result = model.solve(iterate.x, projected ? projected : iterate.g, settings);
  if (result.end != CgEnd::kConverged) return {kInfinity, std::move(result.direction)};
  const double error = unresolved * norm_inf(result.step.s);
  if (judged ||
      result.progress.residual_norm <= settings.relative_residual * result.progress.initial_residual_norm) {
    return {error, {}};
  }
  // The solve has left a residual that it takes for rounding, but x is uncertain by what that stands for.
  return {error + cycle_size(model, result.residual), {}};
}

double cycle_error(LocalModel &model, const Iterate &iterate, const Box *bounds) {
  const Vector projected = bounds != nullptr ? projected_gradient(*bounds, iterate.x, iterate.g) : Vector();
  return cycle_size(model, projected ? projected : iterate.g);
}

}  // namespace mlopt
