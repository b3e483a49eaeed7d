// Measurements of an objective along a line: its rounding error, and whether its gradient agrees with it.
#pragma once

#include "objective/objective.hpp"

namespace mlopt {

// x + length * s, projected onto the objective's bounds.
Vector point_along(const Objective &objective, const Vector &x, double length, const Vector &s);

// The fall of f between two points by the trapezoid rule on the gradients.
double trapezoid_decrease(const Iterate &from, const Iterate &to);

// The rounding error of f near a point, from third differences along the step at the shortest spacing that changes
// f (after More and Wild). It is 0 if f is the same all along the step.
double objective_noise(Objective &objective, const Iterate &at, const Vector &step);

// How much the gradient changes, in the 2-norm, when x changes in its last bits.
double gradient_noise(Objective &objective, const Iterate &at);

// The slope of f along the step less the slope that the gradient gives, or 0 unless the difference is certain.
double slope_error(Objective &objective, const Iterate &at, const Vector &step, double noise);

}  // namespace mlopt
