// The entry point of a minimization, for every back end.
#pragma once

#include "methods/session.hpp"

namespace mlopt {

// Returns if it converged, and otherwise throws a Failure (or std::bad_alloc). Either way x ends as the best
// accepted point, and `gradient`, unless it is null, as the gradient there or empty if that is not known.
void minimize(Session &session, Vector &x, Vector *gradient);

}  // namespace mlopt
