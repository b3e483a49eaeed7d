#include "methods/trust_region/radius_rule.hpp"

namespace mlopt {

double first_radius(const TrustRegionSettings &settings, const TaylorModel &model) {
  if (settings.initial_radius > 0) return settings.initial_radius;
  // On a mesh the Cauchy step is far shorter than Newton's, and a rejection costs less than a slow expansion.
  constexpr double kCauchySteps = 100;
  const Vector g = model.free_gradient();
  const double g_norm = norm2(g);
  Vector direction(g.space());
  Vector product(g.space());
  scale(1 / g_norm, g, direction);
  model.hessian.product->apply(direction, product);
  const double size = norm2(model.at.x);
  const double radius = std::max(kCauchySteps * g_norm / norm2(product), size);
  // A curvature that has all but vanished says no more about the length than none at all.
  return radius > 0 && radius < 1e30 * std::max(1.0, size) ? radius : std::max(1.0, size);
}

double radius_after_success(const TrustRegionSettings &settings, double radius, double step_norm, double ratio) {
  constexpr double kLargestRadius = 1e150;  // its square must be finite
  if (ratio < settings.expand_ratio) return radius * settings.radius_keep_factor;
  const double growth = std::abs(ratio - 1) < 0.01 ? 10 : 2.5;
  return std::min(kLargestRadius, std::max(radius, growth * step_norm));
}

double shrink_factor(const TrustRegionSettings &settings, const TaylorStep &step, double decrease) {
  constexpr double kBlindFactor = 0.25;
  const double bend = -2 * (decrease + step.slope);
  const double lowest = bend > 0 && bend < kInfinity && step.slope < 0 ? -step.slope / bend : kBlindFactor;
  return std::max(settings.radius_shrink_limit, std::min(lowest, 0.5));
}

}  // namespace mlopt
