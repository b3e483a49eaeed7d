// More and Sorensen's method: the global minimizer of g's + s'Hs/2 subject to sqrt(s'Ms) <= radius, from Cholesky
// factors of H + multiplier M. All solves share one symbolic analysis.
#pragma once

#include <functional>
#include <memory>

#include "subproblem/subproblem.hpp"

namespace mlopt {

class FactoredSystem;

class MoreSorensen {
 public:
  // Both matrices must outlive this object. The norm is positive definite, and null is the identity.
  MoreSorensen(
      const Matrix &hessian, const Matrix *norm, std::function<void()> check_time = [] {});
  ~MoreSorensen();

  // The step lies within the radius, and its model value is within about tolerance^2 of the optimum, relatively.
  // H may be indefinite or singular, and g may be zero.
  Step solve(const Vector &g, double radius, double tolerance = 1e-4);

 private:
  std::unique_ptr<DirectSolver> solver_;
  std::unique_ptr<FactoredSystem> system_;
};

}  // namespace mlopt
