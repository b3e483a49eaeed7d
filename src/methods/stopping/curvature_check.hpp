// The search for negative curvature that precedes a report of convergence.
#pragma once

#include "methods/local_model.hpp"

namespace mlopt {

// A direction of unit length, zero at held unknowns, along which the model's undamped system is negative beyond its
// relative error, or an empty vector if none was found. The option curvature_check chooses between the cheap search
// and the thorough one. It sizes its effort by the work counted so far, and sets the statistic smallest_eigenvalue.
// `approximate_inverse`, which may be null, is the preconditioner if the model has no entries.
Vector negative_curvature_direction(Session &session, LocalModel &model, const Operator *approximate_inverse);

}  // namespace mlopt
