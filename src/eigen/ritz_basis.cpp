#include "eigen/ritz_basis.hpp"

#include <numeric>
#include <utility>

#include "linalg/measures.hpp"

namespace mlopt {
namespace {

double small_dot(const SmallVector &a, const SmallVector &b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

}  // namespace

Vector RitzBasis::combined(const std::vector<Vector> &vectors, const SmallVector &weights) {
  Vector sum(vectors.front().space());
  const std::size_t second = std::min<std::size_t>(1, vectors.size() - 1);
  combine(weights[0], vectors[0], second > 0 ? weights[second] : 0, vectors[second], sum);
  for (std::size_t j = 2; j < vectors.size(); ++j) add_scaled(weights[j], vectors[j], sum);
  return sum;
}

bool RitzBasis::add(Vector direction) {
  // A pass of Gram-Schmidt that cancels most of the vector leaves it inaccurate, and is repeated.
  double length = length_in(norm_, direction);
  for (int pass = 0;; ++pass) {
    if (!std::isnormal(length) || pass == 3) return false;
    const Vector image = norm_ != nullptr ? weighted(norm_, direction) : Vector();
    for (const Vector &column : vectors_) add_scaled(-dot(column, image ? image : direction), column, direction);
    const double before = std::exchange(length, length_in(norm_, direction));
    if (length > 0.3 * before && std::isnormal(length)) break;
  }
  scale(1 / length, direction);
  Vector product(direction.space());
  const double curvature = hessian_.apply_and_dot(direction, product);
  if (!std::isfinite(curvature)) return false;

  SmallVector &column = projected_.emplace_back();
  for (const Vector &other : vectors_) column.push_back(dot(other, product));
  column.push_back(curvature);
  vectors_.push_back(std::move(direction));
  products_.push_back(std::move(product));
  if (!ritz_.empty()) previous_ = ritz_.front().vector;
  previous_.resize(vectors_.size());
  ritz_ = symmetric_eigenpairs(projected_);
  return true;
}

void RitzBasis::shrink(int count) {
  // The previous vector's part along the Ritz vectors that go is orthogonal, in M and in H, to those that stay.
  SmallEigenpair step{0, SmallVector(vectors_.size())};
  for (int j = count; j < size(); ++j) {
    const double weight = small_dot(ritz_[j].vector, previous_);
    for (int i = 0; i < size(); ++i) step.vector[i] += weight * ritz_[j].vector[i];
    step.value += weight * weight * ritz_[j].value;
  }
  ritz_.resize(count);
  if (const double square = small_dot(step.vector, step.vector); std::isnormal(square)) {
    for (double &weight : step.vector) weight /= std::sqrt(square);
    step.value /= square;
    ritz_.push_back(std::move(step));
  }

  for (std::vector<Vector> *columns : {&vectors_, &products_}) {
    std::vector<Vector> kept;
    kept.reserve(ritz_.size());
    for (const SmallEigenpair &pair : ritz_) kept.push_back(combined(*columns, pair.vector));
    *columns = std::move(kept);
  }
  projected_.assign(ritz_.size(), SmallVector(ritz_.size()));
  for (int j = 0; j < size(); ++j) {
    projected_[j][j] = ritz_[j].value;
    ritz_[j].vector.assign(ritz_.size(), 0);
    ritz_[j].vector[j] = 1;
  }
}

Vector RitzBasis::residual(const Vector &x) const {
  Vector result = combined(products_, ritz_.front().vector);
  if (norm_ != nullptr) {
    add_scaled(-value(), weighted(norm_, x), result);
  } else {
    add_scaled(-value(), x, result);
  }
  return result;
}

}  // namespace mlopt
