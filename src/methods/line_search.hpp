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

// Doubles the length of a successful search for as long as that lowers f, and the length is below `limit`.
void extend(StepEvaluator &evaluator, const Iterate &from, const Vector &s, Search &search, double limit = 0x1p30);

}  // namespace mlopt
