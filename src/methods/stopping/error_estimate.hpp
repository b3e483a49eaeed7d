// Estimates the error of an iterate as the length of its Newton step, |H^-1 g|_inf, with the Hessian at the
// iterate.
#pragma once

#include "methods/local_model.hpp"

namespace mlopt {

struct ErrorEstimate {
  double error = kInfinity;   // infinite if the solve met curvature that is not positive
  Vector negative_direction;  // where it met it
  Vector step;                // otherwise
};

// The solve ends early once the error is seen to be above `limit`, or well below it. `approximate_inverse`, which
// may be null, preconditions it if the Hessian has no entries. The model is left undamped, on the free unknowns.
ErrorEstimate estimate_error(LocalModel &model, const Iterate &iterate, const Box *bounds, double limit,
                             const Operator *approximate_inverse);

// Brings the model to that state without a solve.
void settle_model(LocalModel &model, const Iterate &iterate, const Box *bounds);

// |B g|_inf for the model's cycle B, which, unlike H^-1, does not magnify rounding in a null space. With no cycle,
// a multiple of the step that each row would take by itself stands in.
double cycle_error(LocalModel &model, const Iterate &iterate, const Box *bounds);

}  // namespace mlopt
