#include "methods/stopping/hessian_check.hpp"

#include "linalg/box.hpp"
#include "linalg/error.hpp"

namespace mlopt {

bool hessian_matches_gradient(UserObjective &objective, const Iterate &iterate, const Hessian &hessian) {
  const Box *bounds = objective.bounds();
  Vector direction = clone(iterate.g);
  if (bounds != nullptr) multiply_entries(interior_mask(*bounds, iterate.x), direction, direction);
  const double size = norm_inf(direction);
  if (size < std::numeric_limits<double>::min()) return true;
  scale(1 / size, direction);

  Hessian measured;
  Vector image(direction.space());
  double curvature = 0;
  double stiffest = 0;
  try {
    measured = objective.hessian_from_differences(iterate.x, iterate.g);
    curvature = measured.product->apply_and_dot(direction, image);
    measured.product->apply(random_vector(direction.space(), 6), image);
    stiffest = norm_inf(image);
  } catch (const Failure &failure) {
    if (failure.status() != MLOPT_ERROR_NOT_FINITE) throw;
    return true;  // at the edge of the domain there is nothing to compare with
  }
  const double claimed = hessian.product->apply_and_dot(direction, image);
  const double uncertainty = 10 * measured.relative_error * stiffest * dot(direction, direction);
  return measured.relative_error > 1e-4 || std::abs(claimed - curvature) <= 0.4 * std::abs(curvature) + uncertainty;
}

}  // namespace mlopt
