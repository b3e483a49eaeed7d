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

// M x, where a null M is the identity.
inline Vector weighted(const Operator *norm, const Vector &x) {
  if (norm == nullptr) return clone(x);
  Vector result(x.space());
  norm->multiply(x, result);
  return result;
}

// sqrt(x'Mx), without overflow or underflow in the square.
inline double length_in(const Operator *norm, const Vector &x) {
  const double euclidean = norm2(x);
  if (norm == nullptr || !std::isnormal(euclidean)) return euclidean;
  Vector unit(x.space());
  scale(1 / euclidean, x, unit);
  return euclidean * std::sqrt(std::max(0.0, dot(unit, weighted(norm, unit))));
}

// The diagonal less the magnitudes of the rest of each row, plus what a relative error of the entries could hide.
// By Gershgorin's theorem no eigenvalue is below the least of these.
inline Vector dominance_margins(Vector diagonal, const Vector &absolute_row_sums, double relative_error) {
  combine(2, diagonal, relative_error - 1, absolute_row_sums, diagonal);
  return diagonal;
}

}  // namespace mlopt
