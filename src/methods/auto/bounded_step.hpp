// Minimizes the local model within bounds, by the truncated nonsmooth Newton multigrid method of Graeser and
// Kornhuber. Each round lets projected smoothing settle which unknowns lie on a bound, solves for the others with
// a cycle that is truncated there, and projects the result.
#pragma once

#include "methods/auto/model_step.hpp"

namespace mlopt {

// `box` bounds the step. With `nested`, the rounds start from the model's minimizer on its coarse levels, which
// places the free boundary at a fraction of the cost of moving it there on the fine one.
ModelStep bounded_step(LocalModel &model, const Vector &x, const Vector &g, const Box &box,
                       const StepAccuracy &accuracy, bool nested);

}  // namespace mlopt
