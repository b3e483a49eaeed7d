// The quality of a hierarchy, as a count of iterations.
#pragma once

#include "smoothers/multigrid_cycle.hpp"

namespace mlopt::test {

// The steps that conjugate gradients with a V(1,1) cycle take to reduce a residual by 1e-8, or 100. The residual is
// in the range of the matrix, which may therefore be singular.
inline int cycle_iterations(const Hierarchy &hierarchy) {
  const Matrix &a = hierarchy.matrix(0);
  const MultigridCycle cycle(hierarchy);
  Vector residual(a.space());
  Vector image(a.space());
  Vector direction = zeros(a.space());
  a.multiply(random_vector(a.space(), 3), residual);
  const double target = 1e-8 * norm_inf(residual);
  double previous = 1;
  int steps = 0;
  for (; steps < 100 && !(norm_inf(residual) <= target); ++steps) {
    cycle.multiply(residual, image);
    const double current = dot(residual, image);
    combine(1, image, steps == 0 ? 0 : current / previous, direction, direction);
    add_scaled(-current / a.apply_and_dot(direction, image), image, residual);
    previous = current;
  }
  return steps;
}

}  // namespace mlopt::test
