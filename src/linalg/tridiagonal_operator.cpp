#include "linalg/tridiagonal_operator.hpp"

namespace mlopt {

void TridiagonalOperator::multiply(const Vector &x, Vector &y) const {
  const Index last = x.size() - 1;
  for (Index i = 0; i <= last; ++i) {
    y[i] =
        before(i) * x[std::max<Index>(i - 1, 0)] + matrix_.diagonal[i] * x[i] + after(i) * x[std::min(i + 1, last)];
  }
}

bool TridiagonalOperator::factorize(double shift) {
  factors_ = matrix_;
  for (double &pivot : factors_.diagonal) pivot += shift;
  return factorize_tridiagonal(factors_);
}

void TridiagonalOperator::solve(const Vector &b, Vector &x) const {
  copy(b, x);
  solve_tridiagonal(factors_, x.data());
}

Vector TridiagonalOperator::diagonal() const {
  Vector result(space());
  std::copy(matrix_.diagonal.begin(), matrix_.diagonal.end(), result.data());
  return result;
}

Vector TridiagonalOperator::absolute_row_sums() const {
  Vector sums = diagonal();
  for (Index i = 0; i < sums.size(); ++i) sums[i] = std::abs(before(i)) + std::abs(sums[i]) + std::abs(after(i));
  return sums;
}

}  // namespace mlopt
