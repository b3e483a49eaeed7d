// RMTR's step on its coarsest level: More-Sorensen in that level's norm.
#pragma once

#include <optional>

#include "methods/trust_region/taylor_model.hpp"
#include "subproblem/more_sorensen.hpp"

namespace mlopt {

// The model must have a norm and no limits.
class CoarsestStep final : public StepRule {
 public:
  TaylorStep step(const TaylorModel &model, double radius) override;

 private:
  HessianWatch watch_;
  std::unique_ptr<Matrix> hessian_;
  std::unique_ptr<Matrix> norm_;
  std::optional<MoreSorensen> solver_;
};

}  // namespace mlopt
