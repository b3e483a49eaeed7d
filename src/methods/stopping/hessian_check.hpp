// Notices a user's Hessian that does not belong to the gradient.
#pragma once

#include "objective/user_objective.hpp"

namespace mlopt {

// Whether the user's Hessian has, along the gradient, nearly the curvature that differences of the gradient show.
// One that has not, such as one with lagged coefficients or a missing factor, makes the error estimate wrong.
bool hessian_matches_gradient(UserObjective &objective, const Iterate &iterate, const Hessian &hessian);

}  // namespace mlopt
