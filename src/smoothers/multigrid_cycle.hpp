// The symmetric V-cycle on a Galerkin hierarchy, as an approximate inverse B of the top matrix A.
//
// With a forward sweep before the coarse correction and a backward one after it, B is positive definite whenever
// every level has a positive diagonal, even if A is indefinite. The coarsest matrix is shifted until it has a
// Cholesky factor. Conjugate gradients can therefore use B to find negative curvature.
#pragma once

#include <memory>
#include <vector>

#include "levels/hierarchy.hpp"

namespace mlopt {

class MultigridCycle final : public Operator {
 public:
  // `relative_error` is that of the top matrix's entries.
  explicit MultigridCycle(Hierarchy hierarchy, int sweeps = 1, double relative_error = kEpsilon);

  // x = B b
  void multiply(const Vector &b, Vector &x) const override { cycle(0, b, x); }

  const Hierarchy &hierarchy() const { return hierarchy_; }
  // A direction of the top level along which A is negative beyond rounding, if a diagonal entry on some level or
  // the coarsest factorization shows one. Otherwise an empty vector.
  Vector negative_direction() const;
  // The part of b along which the coarsest matrix is singular, or as good as, up to a factor. The cycle all but
  // ignores that part. Empty if the matrix is clearly regular.
  Vector soft_part(const Vector &b) const;

 private:
  void cycle(int depth, const Vector &b, Vector &x) const;
  void factorize_coarsest();
  double coarsest_error() const;
  void iterate_inversely(Vector &x) const;

  Hierarchy hierarchy_;
  int sweeps_;
  double relative_error_;
  Vector coarsest_scale_;  // the absolute row sums, with no zeros
  std::unique_ptr<Matrix> coarsest_matrix_;
  std::unique_ptr<Matrix> coarsest_norm_;
  std::unique_ptr<DirectSolver> coarsest_;
  double coarsest_shift_ = 0;  // relative to coarsest_scale_
};

}  // namespace mlopt
