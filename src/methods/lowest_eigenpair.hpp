// The smallest eigenpair of a Hessian on level 0, for the public call and for the thorough curvature check.
#pragma once

#include "eigen/eigenpair.hpp"
#include "methods/session.hpp"

namespace mlopt {

// Right to 1e-8 of its size, or to rounding, if the result says that it converged. Sets the statistics.
Eigenpair accurate_lowest_pair(Session &session, const Hessian &hessian, int max_iterations);

// Held unknowns have the eigenvalue 0 in a masked Hessian. This moves them above the rest.
Hessian with_held_unknowns_stiff(const Hessian &hessian, const Vector &free);

}  // namespace mlopt
