// The limited-memory approximation of the inverse Hessian: an initial matrix, the pairs that are remembered, and
// the two-loop recursion that multiplies by it. It is positive definite.
#pragma once

#include <vector>

#include "methods/lbfgs/initial_matrix.hpp"
#include "methods/lbfgs/lbfgs_settings.hpp"

namespace mlopt {

class InverseHessian final : public Operator {
 public:
  // The identity on this level.
  InverseHessian(const Levels &levels, int level, const LbfgsSettings &settings);

  void multiply(const Vector &x, Vector &y) const override;
  // Sets `direction` to -H g.
  void descend(const Vector &g, Vector &direction) const;

  // Takes in a step and its change of gradient. False, with nothing changed, if their curvature is not positive.
  bool update(Vector s, Vector y);
  // Back to the identity.
  void reset();

  bool has_pairs() const { return !blocks_.empty(); }
  // The oldest first.
  const std::vector<SecantBlock> &blocks() const { return blocks_; }
  const InitialMatrix &initial_matrix() const { return initial_; }

 private:
  void multiply_in_place(Vector &v) const;
  void forget_oldest();

  LbfgsSettings settings_;
  SmoothingFilters filters_;
  InitialMatrix initial_;
  std::vector<SecantBlock> blocks_;
};

}  // namespace mlopt
