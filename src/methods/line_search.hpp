// Searches along a step by values of f: back while it gains too little, or on while f keeps falling.
#pragma once

#include "methods/step_evaluator.hpp"

namespace mlopt {

struct Search {
  Trial trial;
  double length = 0;  // 0 if no length lowered f

  bool found() const { return length > 0; }
};

// From the length 1, for a step along which f begins to fall by `slope` per unit of length.
Search backtrack(StepEvaluator &evaluator, const Iterate &from, const Vector &s, double slope);

// Doubles the length of a successful search for as long as that lowers f.
void extend(StepEvaluator &evaluator, const Iterate &from, const Vector &s, Search &search);

// Either way along a direction of negative curvature, where the slope says little and the length is unknown.
// Scales the direction so that the result is a length along it.
Search leave_saddle(StepEvaluator &evaluator, const Iterate &from, Vector &direction);

}  // namespace mlopt
