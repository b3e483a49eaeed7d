// The Lanczos recurrence H Q = Q T + residual, in three vectors. The basis Q is not stored: a combination of its
// columns is formed by running the recurrence again.
#pragma once

#include "eigen/pencil.hpp"
#include "linalg/lapack.hpp"

namespace mlopt {

class Lanczos {
 public:
  // The start is not zero. Everything must outlive this object.
  Lanczos(const Operator &hessian, const Vector &start, const IterationLimits &limits);

  // Grows T by a step, or by a tenth once it is long. False if nothing can follow: the Krylov space is invariant
  // or the limit is reached.
  bool grow();
  const Tridiagonal &tridiagonal() const { return tridiagonal_; }
  // |H Q y - Q T y| for a y with this last entry.
  double residual(double last_entry) const { return tridiagonal_.off_diagonal.back() * std::abs(last_entry); }
  // Q y, which ends the iteration.
  Vector combination(const double *y);

 private:
  void rewind();
  // Leaves H q_j - off_diagonal[j - 1] q_(j-1) in `previous_`.
  void multiply(int j);
  void shift_vectors(int j);

  const Operator &hessian_;
  const Vector &start_;
  const IterationLimits &limits_;
  Tridiagonal tridiagonal_;
  Vector previous_;
  Vector current_;
  Vector product_;
};

// Lowers the Rayleigh quotient of pair.vector, at depth 0, by Lanczos runs. Returns their iterations.
int lanczos_descent(const Pencil &pencil, EigenTolerance tolerance, const IterationLimits &limits, Eigenpair &pair);

}  // namespace mlopt
