#include "eigen/lanczos.hpp"

#include "linalg/error.hpp"

namespace mlopt {

Lanczos::Lanczos(const Operator &hessian, const Vector &start, const IterationLimits &limits)
    : hessian_(hessian),
      start_(start),
      limits_(limits),
      previous_(start.space()),
      current_(start.space()),
      product_(start.space()) {
  rewind();
}

void Lanczos::rewind() {
  fill(0, previous_);
  scale(1 / norm2(start_), start_, current_);
}

void Lanczos::multiply(int j) {
  limits_.check_time();
  hessian_.apply(current_, product_);
  combine(1, product_, j > 0 ? -tridiagonal_.off_diagonal[j - 1] : 0, previous_, previous_);
}

void Lanczos::shift_vectors(int j) {
  scale(1 / tridiagonal_.off_diagonal[j], previous_);
  std::swap(previous_, current_);
}

bool Lanczos::grow() {
  const int target = std::min(limits_.max_iterations, tridiagonal_.size() + 1 + tridiagonal_.size() / 10);
  for (int j = tridiagonal_.size(); j < target; ++j) {
    multiply(j);
    const double diagonal = dot(current_, previous_);
    add_scaled(-diagonal, current_, previous_);
    const double next = norm2(previous_);
    if (!std::isfinite(next)) fail(MLOPT_ERROR_NOT_FINITE, "a product with the Hessian is not finite");
    tridiagonal_.diagonal.push_back(diagonal);
    tridiagonal_.off_diagonal.push_back(next);
    if (!std::isnormal(next) || next <= kEpsilon * std::abs(diagonal)) return false;
    shift_vectors(j);
  }
  return target < limits_.max_iterations;
}

Vector Lanczos::combination(const double *y) {
  rewind();
  Vector sum(start_.space());
  scale(y[0], current_, sum);
  for (int j = 0; j + 1 < tridiagonal_.size(); ++j) {
    multiply(j);
    add_scaled(-tridiagonal_.diagonal[j], current_, previous_);
    shift_vectors(j);
    add_scaled(y[j + 1], current_, sum);
  }
  return sum;
}

int lanczos_descent(const Pencil &pencil, EigenTolerance tolerance, const IterationLimits &limits,
                    Eigenpair &pair) {
  // Lost orthogonality can spoil a Ritz vector. A run that starts from it is short, and repairs it.
  constexpr int kRuns = 4;
  IterationLimits left = limits;
  for (int run = 0;; ++run) {
    measure_pair(pencil, pair);
    const int iterations = limits.max_iterations - left.max_iterations;
    pair.converged = pair.residual <= std::max(tolerance.at(pair.value), pair.noise * std::sqrt(16.0 + iterations));
    if (pair.converged || run == kRuns || left.max_iterations == 0) return iterations;
    Lanczos lanczos(pencil.hessian(0), pair.vector, left);
    SmallEigenpair ritz;
    for (bool more = true; more;) {
      more = lanczos.grow();
      ritz = lowest_eigenpair(lanczos.tridiagonal());
      more = more && lanczos.residual(ritz.vector.back()) > std::max(tolerance.at(ritz.value) / 2, pair.noise);
    }
    pair.vector = lanczos.combination(ritz.vector.data());
    left.max_iterations -= lanczos.tridiagonal().size();
  }
}

}  // namespace mlopt
