#include "methods/lbfgs/local_scales.hpp"

namespace mlopt {
namespace {

// A problem that one scale a level suits is over by then, and pays nothing for this.
constexpr int kIgnoredPairs = 30;
constexpr int kLeastSamples = 5;
constexpr double kFading = 0.95;
// A ratio within this factor of the typical one may be chance.
constexpr double kChance = 3;

double factor_for(double ratio) {
  if (!(ratio > 0 && ratio < kInfinity)) return 1;
  return std::clamp(ratio / std::clamp(ratio, 1 / kChance, kChance), kEpsilon, 1 / kEpsilon);
}

}  // namespace

void LocalScales::reset() {
  pairs_ = 0;
  details_.clear();
  changes_.clear();
  factors_.clear();
}

void LocalScales::update(const SecantPair &exact, const Filtered &s, const Filtered &y) {
  if (++pairs_ <= kIgnoredPairs) return;
  const int count = filters_.count();
  details_.resize(count);
  changes_.resize(count);
  if (pairs_ == kIgnoredPairs + kLeastSamples) factors_.resize(count);
  for (int d = 0; d < count; ++d) {
    const Vector &step = d == 0 ? exact.s : s.averages[d];
    Vector detail(step.space());
    scale(-1, step, detail);
    if (d + 1 < count) filters_.transfer(d).prolong_add(s.averages[d + 1], detail);
    accumulate(d, detail, d == 0 ? exact.y : y.averages[d], exact.curvature());
    if (known()) set_factors(d);
  }
}

void LocalScales::accumulate(int depth, const Vector &detail, const Vector &change, double curvature) {
  const auto add_squares = [weight = 1 / curvature](const Vector &v, Vector &roots) {
    if (!roots) roots = zeros(v.space());
    v.space().for_each(
        [&](Index i) { roots[i] = std::sqrt(kFading * roots[i] * roots[i] + weight * v[i] * v[i]); });
  };
  add_squares(detail, details_[depth]);
  add_squares(change, changes_[depth]);
}

void LocalScales::set_factors(int depth) {
  const Vector &details = details_[depth];
  const Vector &changes = changes_[depth];
  const double typical = dot(details, changes) / dot(changes, changes);
  Vector &factors = factors_[depth];
  if (!factors) factors = Vector(details.space());
  factors.space().for_each([&](Index i) { factors[i] = factor_for(details[i] / (typical * changes[i])); });
}

}  // namespace mlopt
