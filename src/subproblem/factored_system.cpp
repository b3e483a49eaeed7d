#include "subproblem/factored_system.hpp"

#include "linalg/error.hpp"
#include "linalg/measures.hpp"

namespace mlopt {
namespace {

constexpr int kInverseIterations = 8;

Vector ratios(const Vector &numerators, const Vector &denominators) {
  Vector result(numerators.space());
  divide_entries(numerators, denominators, result);
  return result;
}

}  // namespace

FactoredSystem::FactoredSystem(const Operator &hessian, const Matrix *norm, DirectSolver &solver,
                               const Vector &diagonal, Vector absolute_row_sums)
    : hessian_(hessian),
      norm_(norm),
      solver_(solver),
      row_sums_(std::move(absolute_row_sums)),
      norm_diagonal_(norm != nullptr ? norm->diagonal() : filled(hessian.space(), 1)),
      least_shift_(-min_entry(ratios(diagonal, norm_diagonal_))),
      dominant_shift_(-min_entry(ratios(dominance_margins(clone(diagonal), row_sums_, 0), norm_diagonal_))),
      magnitude_(norm_inf(ratios(row_sums_, norm_diagonal_))) {
  if (magnitude_ == kInfinity) fail(MLOPT_ERROR_NOT_FINITE, "the Hessian holds a NaN or an infinity");
}

Step FactoredSystem::minimize(const Vector &g, double radius, double tolerance, double guess) {
  const double slope = norm2(g) / std::sqrt(max_entry(norm_diagonal_)) / radius;
  if (slope == 0 && dominant_shift_ <= 0) return {.s = zeros(g.space()), .multiplier = 0};
  SecularSettings settings{.tolerance = tolerance, .guess = guess};
  settings.lower = std::max({0.0, least_shift_, norm_ == nullptr ? (slope - magnitude_) * (1 - 1e-3) : 0});
  settings.ceiling = slope + std::max(dominant_shift_, kEpsilon * magnitude_);
  return secular_search(*this, g, radius, settings);
}

LinearOutcome FactoredSystem::solve(double multiplier, const Vector &g, double /*radius*/, Vector &s) {
  check_time();
  if (multiplier != factorized_shift_) {
    factorized_shift_ = kNotANumber;
    if (!solver_.factorize(multiplier)) return LinearOutcome::kIndefinite;
    factorized_shift_ = multiplier;
  }
  solver_.solve(g, s);
  scale(-1, s);
  return LinearOutcome::kSolved;
}

double FactoredSystem::inverse_form(const Vector &v) {
  Vector solution(v.space());
  solver_.solve(v, solution);
  return dot(v, solution);
}

const Eigenpair *FactoredSystem::lowest_pair(EigenTolerance tolerance) {
  Vector next(hessian_.space());
  for (int iteration = 0; iteration < kInverseIterations && !std::isnan(factorized_shift_); ++iteration) {
    // A little of a random vector lets the iteration leave an eigenvector that is not the lowest.
    Vector z = iteration > 0 ? clone(pair_.vector) : random_vector(hessian_.space(), 3);
    if (iteration == 0)
      combine(1 / length_in(norm_, z), z, pair_.vector ? 1 : 0, pair_.vector ? pair_.vector : z, z);
    const Vector image = weighted(norm_, z);
    solver_.solve(image, next);
    const double length = length_in(norm_, next);
    if (!std::isnormal(length)) break;
    scale(1 / length, next);
    // Since A next = M z / length, the quotient and the residual need no product.
    const double cosine = dot(next, image);
    add_scaled(-cosine, next, z);
    pair_.value = cosine / length - factorized_shift_;
    pair_.residual = length_in(norm_, z) / length;
    pair_.vector = clone(next);
    multiply_entries(row_sums_, next, z);
    pair_.noise = kEpsilon * (dot(z, next) + factorized_shift_);
    if (iteration > 1 && pair_.residual <= std::max(tolerance.at(pair_.value), pair_.noise)) break;
  }
  return pair_.vector ? &pair_ : nullptr;
}

}  // namespace mlopt
