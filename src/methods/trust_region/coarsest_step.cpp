#include "methods/trust_region/coarsest_step.hpp"

#include "methods/trust_region/krylov_step.hpp"

namespace mlopt {
namespace {

// Free sides, truncation and dependent columns of a prolongation all make a coarse matrix singular, and rounding
// then decides the sign of its smallest eigenvalue. A small shift keeps the step out of the null space.
std::unique_ptr<Matrix> regularized(const Matrix &matrix, double relative_shift) {
  constexpr double kEmptyRowWeight = 1e-6;
  Vector weights = matrix.absolute_row_sums();
  add_scaled(kEmptyRowWeight, filled(matrix.space(), max_entry(weights)), weights);
  return matrix.plus(relative_shift, *matrix.diagonal_matrix(weights));
}

}  // namespace

TaylorStep CoarsestStep::step(const TaylorModel &model, double radius) {
  constexpr double kShift = 1e-10;
  constexpr double kTolerance = 1e-2;
  if (!model.hessian.entries) return truncated_cg_step(model, radius);
  if (watch_.changed_to(model.hessian)) {
    solver_.reset();
    hessian_ = regularized(*model.hessian.entries, kShift);
    norm_ = regularized(*model.norm, kShift);
    solver_.emplace(*hessian_, norm_.get());
  }
  Step solution = solver_->solve(model.at.g, radius, kTolerance);
  TaylorStep step = model.measured(std::move(solution.s));
  step.on_boundary = solution.on_boundary;
  model.rescale(step, radius, false);
  return step;
}

}  // namespace mlopt
