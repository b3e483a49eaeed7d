// The trust-region subproblem: minimize the model g's + s'Hs/2 subject to |s| <= radius.
#pragma once

#include "objective/objective.hpp"

namespace mlopt {

// A step and what its model says about it.
struct Step {
  Vector s;
  double predicted_decrease = 0;  // -(g's + s'Hs/2)
  double norm = 0;                // in the trust region's norm
  bool on_boundary = false;
};

// A way to solve the subproblem in the Euclidean norm.
class SubproblemSolver {
 public:
  virtual ~SubproblemSolver() = default;
  virtual HessianNeed need() const = 0;
  // Does the work that the solves with one Hessian share.
  virtual void set_hessian(const Hessian &hessian) = 0;
  // `forcing` is the relative residual that the caller asks of an interior step.
  virtual Step solve(const Vector &g, double radius, double forcing) = 0;
};

}  // namespace mlopt
