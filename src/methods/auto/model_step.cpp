#include "methods/auto/model_step.hpp"

namespace mlopt {
namespace {

// The factor by which the error is thought to fall in an iteration: the worse of the latest one and the bound
// that the Ritz values give.
double contraction(const CgProgress &progress) {
  constexpr double kUntried = 0.3;
  if (progress.iterations == 1) return kUntried;
  const double root = std::sqrt(progress.largest_ritz_value / std::max(progress.smallest_ritz_value, 1e-30));
  const double observed = std::sqrt(progress.last_decrease / progress.previous_decrease);
  return std::min(0.99, std::max(observed, (root - 1) / (root + 1)));
}

}  // namespace

ModelStep newton_step(LocalModel &model, const Vector &x, const Vector &g, const StepAccuracy &accuracy) {
  ModelStep step;
  double size = accuracy.x_size;
  CgSettings settings;
  settings.max_iterations = accuracy.iterations;
  settings.relative_residual = 1e-12;
  settings.is_done = [&](const CgProgress &progress, const Vector & /*s*/, double length, const Vector &direction) {
    if (progress.residual_norm <= accuracy.residual) return true;
    const double factor = contraction(progress);
    if (accuracy.error > 0) {
      const double change = length * norm_inf(direction);
      size = std::max(size, change);
      step.error = change * factor / (1 - factor);
      if (step.error <= accuracy.error * size) return true;
    }
    // A step that stops just short of the tolerance would cost a whole further one.
    if (accuracy.forcing < 1e-2 && progress.residual_norm <= 10 * accuracy.residual) return false;
    const double energy_left = progress.last_decrease * factor * factor / (1 - factor * factor);
    return energy_left <= accuracy.forcing * accuracy.forcing * progress.predicted_decrease;
  };
  CgResult result = model.solve(x, g, settings, accuracy.adapts);
  const CgProgress &progress = result.progress;
  if (progress.residual_norm <= settings.relative_residual * progress.initial_residual_norm) step.error = 0;
  step.s = std::move(result.step.s);
  step.residual = std::move(result.residual);
  step.predicted_decrease = result.step.predicted_decrease;
  step.iterations = progress.iterations;
  step.negative_direction = std::move(result.direction);
  step.curvature = result.curvature;
  return step;
}

}  // namespace mlopt
