// Preconditioned conjugate gradients on the model g's + s'Hs/2, truncated as by Steihaug and Toint: the iteration
// ends at the boundary of the trust region, or at a direction whose curvature is not positive.
#pragma once

#include <functional>

#include "subproblem/subproblem.hpp"

namespace mlopt {

// The state of the iteration, for a caller's own stopping rule.
struct CgProgress {
  int iterations = 0;
  double residual_norm = 0;  // |g + Hs|_2
  double initial_residual_norm = 0;
  double predicted_decrease = 0;
  double last_decrease = 0;  // the latest iteration's share of it
  double previous_decrease = 0;
  // The extreme Ritz values of the preconditioned Hessian, which lie inside its spectrum. Kept only for is_done.
  double smallest_ritz_value = kInfinity;
  double largest_ritz_value = 0;
};

struct CgSettings {
  const Operator *preconditioner = nullptr;  // an approximate inverse of H, positive definite; null for none
  double radius = kInfinity;
  const Operator *norm = nullptr;  // M of the trust region's norm sqrt(s'Ms); null for the Euclidean one
  double relative_residual = 0;
  int max_iterations = 1000;
  // If set, called after each iteration with the step so far and its latest change, which is length * direction.
  std::function<bool(const CgProgress &, const Vector &s, double length, const Vector &direction)> is_done;
  // If set, asked before each iteration whether the slope along its direction is mere rounding, which ends the
  // solve.
  std::function<bool(const CgProgress &, double slope, const Vector &direction)> is_rounding;
};

enum class CgEnd { kConverged, kBoundary, kNegativeCurvature, kIterationLimit, kBreakdown };

struct CgResult {
  // After kNegativeCurvature this runs on to the boundary if the radius is finite. Its norm is set only then, too.
  Step step;
  CgEnd end = CgEnd::kConverged;
  CgProgress progress;
  // -(g + Hs), unless the step ends on the boundary.
  Vector residual;
  // After kNegativeCurvature: the direction d, and d'Hd.
  Vector direction;
  double curvature = 0;
};

CgResult truncated_cg(const Operator &hessian, const Vector &g, const CgSettings &settings);

// The t >= 0 at which |s + t d| = radius, given s's, s'd and d'd in the region's inner product.
double distance_to_boundary(double s_dot_s, double s_dot_d, double d_dot_d, double radius);

}  // namespace mlopt
