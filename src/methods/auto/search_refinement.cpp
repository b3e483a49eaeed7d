#include "methods/auto/search_refinement.hpp"

namespace mlopt {

void refine(StepEvaluator &evaluator, const Iterate &from, const Vector &s, double slope, Search &search) {
  constexpr int kMaxTrials = 4;
  constexpr double kLevel = 0.1;
  double low = 0;
  double low_slope = -slope;
  double high = search.length < 1 ? std::min(1.0, 4 * search.length) : 2 * search.length;
  for (int k = 0; k < kMaxTrials && !search.trial.judged_by_gradient; ++k) {
    const double here = dot(search.trial.point.g, s);
    if (std::abs(here) <= kLevel * slope) return;
    (here > 0 ? high : low) = search.length;
    if (here < 0) low_slope = here;
    const double share = here > 0 ? std::clamp(low_slope / (low_slope - here), 0.3, 0.8) : 0.5;
    const double length = low + share * (high - low);
    Trial trial = evaluator.evaluate(from, s, length);
    if (trial.decrease > search.trial.decrease) {
      search = {std::move(trial), length};
    } else {
      (length > search.length ? high : low) = length;
    }
  }
}

}  // namespace mlopt
