#include "objective/difference_ladder.hpp"

namespace mlopt {
namespace {

constexpr double kRungRatio = 8;
constexpr double kCertainty = 10;

bool is_certain(const Comparison &rung) { return std::abs(rung.mismatch) > kCertainty * rung.uncertainty; }

}  // namespace

Quotient five_point_quotient(const std::array<double, 4> &rises, double step) {
  const double near_odd = rises[2] - rises[1];
  const double far_odd = rises[3] - rises[0];
  const double near_even = rises[2] + rises[1];
  const double far_even = rises[3] + rises[0];
  return {(8 * near_odd - far_odd) / (12 * step),
          (std::abs(far_odd - 2 * near_odd) + std::abs(far_even - 4 * near_even)) / (4 * step),
          near_even / step / step};
}

LadderResult descend_ladder(const std::function<std::optional<Comparison>(double step)> &compare,
                            double shortest_step, double tolerance) {
  LadderResult verdict;
  std::optional<Comparison> previous;
  double least_possible = kInfinity;  // the tightest bound that any step puts on the mismatch
  for (double step = kLongestDifferenceStep; step >= shortest_step; step /= kRungRatio) {
    const std::optional<Comparison> rung = compare(step);
    if (!rung) continue;
    verdict.measured = true;
    // Values that even the two longest steps leave unchanged do count, as a slope of zero.
    if (rung->flat && step < kLongestDifferenceStep / kRungRatio) break;
    if (!verdict.mismatch && std::abs(rung->mismatch) <= tolerance * rung->scale) break;
    least_possible = std::min(least_possible, std::abs(rung->mismatch) + rung->uncertainty);
    if (previous && is_certain(*previous) && is_certain(*rung) && previous->flat == rung->flat &&
        std::abs(rung->mismatch - previous->mismatch) < 0.2 * std::abs(rung->mismatch)) {
      const Comparison &sharper = rung->uncertainty < previous->uncertainty ? *rung : *previous;
      if (!verdict.mismatch || sharper.uncertainty < verdict.mismatch->uncertainty) verdict.mismatch = sharper;
    }
    const bool in_noise = previous && !is_certain(*rung) && rung->uncertainty > 2 * previous->uncertainty;
    if (in_noise && !verdict.mismatch && previous->uncertainty < 1e-3 * previous->scale) break;
    previous = rung;
  }
  if (verdict.mismatch && least_possible < 0.2 * std::abs(verdict.mismatch->mismatch)) verdict.mismatch.reset();
  return verdict;
}

}  // namespace mlopt
