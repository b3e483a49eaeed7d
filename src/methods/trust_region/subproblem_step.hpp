// A step from a solver of the trust-region subproblem.
//
// With bounds it follows Lin and More: a projected Cauchy step picks the unknowns to hold, the solver minimizes
// over the others, and a projected search leads towards that minimizer. This repeats while more unknowns reach a
// bound.
#pragma once

#include "methods/method.hpp"
#include "methods/trust_region/taylor_model.hpp"
#include "subproblem/subproblem_factory.hpp"

namespace mlopt {

// The model's norm must be the Euclidean one.
class SubproblemStep final : public StepRule {
 public:
  SubproblemStep(const MethodContext &context, SubproblemKind kind);

  HessianNeed need() const { return solver_->need(); }
  TaylorStep step(const TaylorModel &model, double radius) override;

 private:
  void use(SubproblemKind kind);
  double forcing(double gradient_norm);
  Step solved(const Vector &g, double radius, double forcing);
  TaylorStep within_bounds(const TaylorModel &model, double radius);

  const MethodContext context_;
  SubproblemSettings settings_;
  std::unique_ptr<SubproblemSolver> solver_;
  HessianWatch watch_;
  double largest_gradient_norm_ = 0;
  Index boundary_steps_ = 0;
  int iterations_ = 0;  // of the solver, in the current step
};

}  // namespace mlopt
