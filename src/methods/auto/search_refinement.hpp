// Brings a line search close to the minimizer along the step. Where the quadratic model is poor this saves whole
// Newton steps, each of which costs as much as tens of evaluations.
#pragma once

#include "methods/line_search.hpp"

namespace mlopt {

// `slope` is the rate at which f begins to fall. The search must have succeeded, and only ever improves.
void refine(StepEvaluator &evaluator, const Iterate &from, const Vector &s, double slope, Search &search);

}  // namespace mlopt
