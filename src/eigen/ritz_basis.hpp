// A few M-orthonormal vectors, and the combination of them that has the least Rayleigh quotient x'Hx / x'Mx.
#pragma once

#include <vector>

#include "eigen/eigenpair.hpp"
#include "linalg/lapack.hpp"

namespace mlopt {

class RitzBasis {
 public:
  RitzBasis(const Operator &hessian, const Operator *norm) : hessian_(hessian), norm_(norm) {}

  int size() const { return static_cast<int>(vectors_.size()); }
  // False, with nothing changed, if the direction is not finite or lies in the span.
  bool add(Vector direction);
  // Keeps the `count` lowest Ritz vectors and the step that led to the lowest. With a count of 1 and a size of 3
  // the iteration is Knyazev's locally optimal conjugate gradient method.
  void shrink(int count);

  double value() const { return ritz_.front().value; }
  Vector vector() const { return combined(vectors_, ritz_.front().vector); }
  // H x - value M x for x = vector().
  Vector residual(const Vector &x) const;

 private:
  static Vector combined(const std::vector<Vector> &vectors, const SmallVector &weights);

  const Operator &hessian_;
  const Operator *norm_;
  std::vector<Vector> vectors_;
  std::vector<Vector> products_;        // with H
  std::vector<SmallVector> projected_;  // the columns of V'HV, down to the diagonal
  std::vector<SmallEigenpair> ritz_;
  SmallVector previous_;  // the weights of the lowest Ritz vector before the latest addition
};

}  // namespace mlopt
