#include "methods/trust_region/krylov_step.hpp"

#include "subproblem/truncated_cg.hpp"

namespace mlopt {

TaylorStep truncated_cg_step(const TaylorModel &model, double radius) {
  CgSettings settings;
  settings.radius = radius;
  settings.norm = model.norm;
  settings.relative_residual = 0.1;
  settings.max_iterations = 20;
  const bool bounded = model.limits != nullptr;
  const Hessian hessian = bounded ? masked({model.hessian.product, nullptr}, model.free_unknowns()) : model.hessian;
  CgResult result = truncated_cg(*hessian.product, model.free_gradient(), settings);

  TaylorStep step = bounded ? model.projected_search({}, result.step.s) : model.measured(std::move(result.step.s));
  step.on_boundary = step.norm > 0.99 * radius;
  step.iterations = result.progress.iterations;
  step.kind = "tcg";
  return step;
}

}  // namespace mlopt
