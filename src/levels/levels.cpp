#include "levels/levels.hpp"

namespace mlopt {

Vector Levels::interpolated(int level, const Vector &coarse, Interpolation /*order*/) const {
  const auto step = transfer(level);
  Vector fine = step->prolonged(coarse);
  divide_entries(fine, step->prolonged(filled(step->coarse(), 1)), fine);
  return fine;
}

Vector Levels::sampled(int level, const Vector &fine) const {
  const auto step = transfer(level);
  Vector coarse = step->restricted(fine);
  divide_entries(coarse, step->restricted(filled(step->fine(), 1)), coarse);
  return coarse;
}

Coarsenings allowed_coarsenings(const Levels &levels, int level, const Matrix &hessian,
                                const HierarchySettings &settings) {
  Coarsenings rules = levels.coarsenings(level, hessian);
  if (settings.coarsening == CoarseningKind::kAuto) return rules;
  const bool algebraic = settings.coarsening == CoarseningKind::kAlgebraic;
  std::erase_if(rules, [&](const auto &rule) { return (rule->name() == kAlgebraicRule) != algebraic; });
  return rules;
}

}  // namespace mlopt
