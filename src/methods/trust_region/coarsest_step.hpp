// RMTR's Taylor steps that solve the subproblem in a level's norm, and do not merely smooth.
#pragma once

#include <optional>

#include "methods/trust_region/taylor_model.hpp"
#include "subproblem/more_sorensen.hpp"

namespace mlopt {

// A few iterations of truncated CG, in place of a recursion.
ModelStep truncated_cg_step(const TaylorModel &model, double radius);

// More-Sorensen on the coarsest level, which has no bounds.
class CoarsestStep final : public StepRule {
 public:
  ModelStep step(const TaylorModel &model, double radius) override;

 private:
  HessianWatch watch_;
  std::unique_ptr<Matrix> hessian_;
  std::unique_ptr<Matrix> norm_;
  std::optional<MoreSorensen> solver_;
};

}  // namespace mlopt
