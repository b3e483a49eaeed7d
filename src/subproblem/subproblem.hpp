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
  double multiplier = kNotANumber;  // of the constraint, if the method finds one
  double multiplier_updates = 0;    // each weighted by its level's share of the step's unknowns
  int iterations = 0;               // factorizations, or Krylov iterations on the step's level
  bool accurate = true;             // false if a limit ended the solve short of its tolerance
};

// A way to solve the subproblem in the Euclidean norm.
class SubproblemSolver {
 public:
  virtual ~SubproblemSolver() = default;
  // The value of the option `subproblem` that runs. For `auto` it is settled by set_hessian.
  virtual std::string_view name() const = 0;
  // The coarsening rule in use, or "none".
  virtual std::string_view hierarchy_name() const { return "none"; }
  virtual HessianNeed need() const = 0;
  // Does the work that the solves with one Hessian share.
  virtual void set_hessian(const Hessian &hessian) = 0;
  // `forcing` is the relative residual that the caller asks of an interior step.
  virtual Step solve(const Vector &g, double radius, double forcing) = 0;
};

}  // namespace mlopt
