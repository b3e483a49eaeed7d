// The trust-region iteration that every method and level shares: take a step from a rule, compare the actual
// decrease with the predicted one, and update the iterate, the radius and the Hessian.
#pragma once

#include "methods/method.hpp"
#include "methods/trust_region/taylor_model.hpp"

namespace mlopt {

// Where a loop runs.
struct LoopLevel {
  Objective &objective;
  // Null if the objective is its own quadratic model, so that every step gains just what it predicts.
  StepEvaluator *evaluator = nullptr;
  HessianNeed need = HessianNeed::kCheapEntries;
  const Matrix *norm = nullptr;
  bool is_top = true;  // only there may a step be doubled beyond the radius
};

class TrustRegionLoop {
 public:
  TrustRegionLoop(const TrustRegionSettings &settings, const LoopLevel &level)
      : settings_(settings), level_(level) {}

  // A radius of 0 asks for the first one. The step is no longer than `room`.
  Outcome iterate(Iterate &iterate, StepRule &rule, double &radius, double room, IterationRecord &record);

  void forget_hessian() { hessian_ = {}; }
  // The sum over the accepted steps. It keeps the digits that a difference of f would lose.
  double total_decrease() const { return total_decrease_; }

 private:
  Outcome judge(Iterate &iterate, TaylorStep &step, double &radius, IterationRecord &record);
  bool may_backtrack(const Iterate &iterate, const TaylorStep &step) const;
  double doubled(const Iterate &iterate, const TaylorStep &step, Trial &trial);
  double gradient_norm(const Iterate &iterate) const;
  bool predicts(const Iterate &from, const TaylorStep &step, const Iterate &to) const;

  const TrustRegionSettings &settings_;
  LoopLevel level_;
  Hessian hessian_;
  bool hessian_is_fresh_ = false;  // whether it belongs to the iterate itself
  bool rejected_here_ = false;
  double total_decrease_ = 0;
};

}  // namespace mlopt
