#include "smoothers/multigrid_cycle.hpp"

#include "linalg/error.hpp"

namespace mlopt {
namespace {

// Relative to the row sums: eigenvalues above the first are surely positive, and the second is the least shift of a
// singular matrix, which keeps rounding in its null space from being magnified.
constexpr double kClearlyPositive = 1e-4;
constexpr double kSingularShift = 1e-6;
constexpr int kInverseIterations = 8;

}  // namespace

MultigridCycle::MultigridCycle(Hierarchy hierarchy, int sweeps, double relative_error)
    : Operator(hierarchy.matrix(0).space()),
      hierarchy_(std::move(hierarchy)),
      sweeps_(sweeps),
      relative_error_(relative_error) {
  factorize_coarsest();
}

// Galerkin products cancel most of the top's entries, but none of their errors.
double MultigridCycle::coarsest_error() const {
  const double top = norm1(hierarchy_.matrix(0).absolute_row_sums());
  const double coarsest = norm1(hierarchy_.matrix(hierarchy_.size() - 1).absolute_row_sums());
  return std::min(kClearlyPositive, 8 * relative_error_ * (coarsest > 0 ? std::max(1.0, top / coarsest) : 1));
}

void MultigridCycle::factorize_coarsest() {
  const Matrix &matrix = hierarchy_.matrix(hierarchy_.size() - 1);
  const Vector row_sums = matrix.absolute_row_sums();
  const double largest = norm_inf(row_sums);
  if (largest == kInfinity) fail(MLOPT_ERROR_NOT_FINITE, "the Hessian overflows on the coarsest level");
  coarsest_scale_ = clone(row_sums);
  replace_zeros(largest > 0 ? largest : 1, coarsest_scale_);
  Vector empty_rows(matrix.space());
  combine(1, coarsest_scale_, -1, row_sums, empty_rows);
  coarsest_matrix_ = matrix.plus(1, *matrix.diagonal_matrix(empty_rows));
  coarsest_norm_ = matrix.diagonal_matrix(coarsest_scale_);
  coarsest_ = coarsest_matrix_->direct_solver(coarsest_norm_.get());

  const bool positive = coarsest_->factorize(-kClearlyPositive) || coarsest_->factorize(-coarsest_error());
  if (positive && coarsest_->factorize(0)) return;
  // A shift above 1 makes the matrix diagonally dominant. Doubling the first that works leaves a margin.
  for (coarsest_shift_ = kSingularShift; coarsest_shift_ < 16; coarsest_shift_ *= 4) {
    if (coarsest_->factorize(coarsest_shift_ / 2) && coarsest_->factorize(coarsest_shift_)) return;
  }
  fail(MLOPT_ERROR_INTERNAL, "the coarsest Hessian has no Cholesky factor at any shift");
}

void MultigridCycle::cycle(int depth, const Vector &b, Vector &x) const {
  if (depth + 1 == hierarchy_.size()) {
    coarsest_->solve(b, x);
    return;
  }
  const Matrix &matrix = hierarchy_.matrix(depth);
  const Transfer &transfer = hierarchy_.transfer(depth);
  Vector coarse_b(transfer.coarse());
  {
    Vector residual(matrix.space());
    for (int sweep = 0; sweep < sweeps_; ++sweep) {
      matrix.smooth(b, x, sweep == 0 ? Sweep::kForwardFromZero : Sweep::kForward);
    }
    matrix.residual(b, x, residual);
    transfer.restrict(residual, coarse_b);
  }
  Vector coarse_x(transfer.coarse());
  cycle(depth + 1, coarse_b, coarse_x);
  transfer.prolong_add(coarse_x, x);
  for (int sweep = 0; sweep < sweeps_; ++sweep) matrix.smooth(b, x, Sweep::kBackward);
}

// Turns a vector of the coarsest level towards the lowest eigenvectors there.
void MultigridCycle::iterate_inversely(Vector &x) const {
  Vector image(x.space());
  for (int k = 0; k < kInverseIterations; ++k) {
    multiply_entries(coarsest_scale_, x, image);
    coarsest_->solve(image, x);
    scale(1 / norm_inf(x), x);
  }
}

Vector MultigridCycle::soft_part(const Vector &b) const {
  if (coarsest_shift_ != kSingularShift) return {};
  const int last = hierarchy_.size() - 1;
  Vector x = hierarchy_.restricted_from_top(last, clone(b));
  divide_entries(x, coarsest_scale_, x);
  if (!std::isnormal(norm_inf(x))) return {};
  scale(1 / norm_inf(x), x);
  iterate_inversely(x);
  return hierarchy_.prolonged_to_top(last, std::move(x));
}

Vector MultigridCycle::negative_direction() const {
  const int last = hierarchy_.size() - 1;
  if (coarsest_shift_ > kSingularShift) {
    const Matrix &matrix = hierarchy_.matrix(last);
    Vector x = random_vector(matrix.space(), 2);
    iterate_inversely(x);
    Vector image(matrix.space());
    multiply_entries(coarsest_scale_, x, image);
    const double size = dot(x, image);
    if (matrix.apply_and_dot(x, image) < -coarsest_error() * size) {
      return hierarchy_.prolonged_to_top(last, std::move(x));
    }
  }
  for (int depth = last; depth >= 0; --depth) {
    const Matrix &matrix = hierarchy_.matrix(depth);
    const Vector diagonal = matrix.diagonal();
    const double lowest = min_entry(diagonal);
    if (lowest >= 0 || lowest >= -coarsest_error() * norm_inf(matrix.absolute_row_sums())) continue;
    return hierarchy_.prolonged_to_top(depth, axis_vector(matrix.space(), index_of_min(diagonal)));
  }
  return {};
}

}  // namespace mlopt
