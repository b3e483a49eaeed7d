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

// Along a downhill direction in which f has next to no curvature, if f still falls beyond the tolerance, as it does
// towards a flat minimum or past an inflection.
Search cross_flat(StepEvaluator &evaluator, Objective &objective, const Iterate &from, Vector direction,
                  double tolerance);

// A short way to either side of a point whose gradient is exactly zero, where the Hessian may be too.
Search leave_level_point(StepEvaluator &evaluator, const Iterate &from);

}  // namespace mlopt
