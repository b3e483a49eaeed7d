// Looks for a lower point beside one that has passed the first-order test.
#pragma once

#include "methods/line_search.hpp"
#include "methods/local_model.hpp"

namespace mlopt {

// Along a direction of negative curvature of the model, where the slope says little and the length is unknown. A
// search that fails shows that f does not have the curvature that its Hessian claims, or that the bounds bar it.
// `escapes` counts the saddles that were left before.
Search leave_saddle(StepEvaluator &evaluator, const Iterate &from, LocalModel &model, Vector direction,
                    Index escapes);

}  // namespace mlopt
