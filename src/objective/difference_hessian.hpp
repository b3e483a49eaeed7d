// Hessian products from the gradient alone: H v = (g(x + t v) - g(x)) / t.
//
// The usual step, sqrt(eps) |x|, fails at x = 0, and on energies whose nonlinearity sharpens with the mesh. So
// the step is measured: it is the power of two at which products by one step and by twice that agree best.
#pragma once

#include "objective/objective.hpp"

namespace mlopt {

// What one Hessian's search leaves for the next.
struct DifferenceStep {
  double length = 0;  // |t v|_inf, or 0 before the first search
  double error = 0;
};

// The objective must outlive the result. It is evaluated only within its bounds.
Hessian difference_hessian(Objective &objective, const Vector &x, const Vector &g, DifferenceStep &step);

}  // namespace mlopt
