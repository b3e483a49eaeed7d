// An approximation, from above, to the smallest eigenvalue of H z = value M z, and what its solvers share.
#pragma once

#include <functional>

#include "linalg/operator.hpp"

namespace mlopt {

struct Eigenpair {
  Vector vector;                // of unit length in the norm of M
  double value = kInfinity;     // its Rayleigh quotient
  double residual = kInfinity;  // some eigenvalue lies this close to the value
  double noise = 0;             // the rounding error of both
  bool converged = false;       // whether the residual met the latest tolerance
};

// On the residual. Rounding is always allowed for.
struct EigenTolerance {
  double absolute = 0;
  double relative = 0;

  double at(double value) const { return std::max(absolute, relative * std::abs(value)); }
};

struct IterationLimits {
  int max_iterations = 0;
  std::function<void()> check_time = [] {};
};

}  // namespace mlopt
