// A line search for the strong Wolfe conditions: f falls by a share of what the slope promises, and the slope
// flattens. It extrapolates until a minimizer is bracketed and then interpolates by cubics. The decrease comes from
// the StepEvaluator, so below the noise of f only the slopes count.
#pragma once

#include <optional>

#include "methods/step_evaluator.hpp"

namespace mlopt {

struct WolfeConditions {
  double decrease = 1e-4;
  double flattening = 0.9;
};

struct SearchResult {
  // The point that meets both conditions or, failing that, the lowest that meets the first. It has its gradient.
  std::optional<Trial> trial;
  double length = 0;
  int evaluations = 0;
};

// Searches from + length * direction, starting at the given length. `slope` is g'direction, which is negative.
SearchResult wolfe_search(StepEvaluator &evaluator, const Iterate &from, const Vector &direction, double slope,
                          double length, const WolfeConditions &conditions = {});

}  // namespace mlopt
