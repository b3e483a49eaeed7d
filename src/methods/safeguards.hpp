// Tests for two faults of a problem: a wrong Hessian, and no lower bound.
#pragma once

#include "objective/user_objective.hpp"

namespace mlopt {

// Below this, a value of f that cannot be evaluated has probably overflowed.
constexpr double kOverflowing = -1e100;

// Whether the user's Hessian has, along the gradient, nearly the curvature that differences of the gradient show.
// One that has not, such as one with lagged coefficients or a missing factor, makes the error estimate wrong.
bool hessian_matches_gradient(UserObjective &objective, const Iterate &iterate, const Hessian &hessian);

// Whether f goes on falling along the ray from zero through x, as far as this multiple of x, as fast as it has from
// `first_f`.
bool falls_along_ray(Objective &objective, const Iterate &iterate, double first_f, double farthest);

}  // namespace mlopt
