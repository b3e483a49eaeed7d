#include "methods/line_search.hpp"

namespace mlopt {

Search backtrack(StepEvaluator &evaluator, const Iterate &from, const Vector &s, double slope) {
  constexpr int kMaxTrials = 50;
  constexpr double kSufficient = 0.02;
  double length = 1;
  int failures_in_noise = 0;
  for (int k = 0; k < kMaxTrials && failures_in_noise < 3; ++k) {
    Trial trial = evaluator.evaluate(from, s, length);
    if (trial.decrease > 0 && trial.decrease >= kSufficient * length * slope) return {std::move(trial), length};
    if (trial.step_norm == 0) break;
    if (trial.judged_by_gradient) ++failures_in_noise;
    // The minimizer of the parabola through the slope and the two values.
    const double share = trial.defined() ? length * slope / (2 * (length * slope - trial.decrease))
                         : k < 2         ? 0.5
                                         : 0;
    length *= std::clamp(share, k < 4 ? 0.1 : 0.01, 0.5);
  }
  return {};
}

void extend(StepEvaluator &evaluator, const Iterate &from, const Vector &s, Search &search, double limit) {
  while (search.length < limit) {
    Trial longer = evaluator.evaluate(from, s, 2 * search.length);
    if (!(longer.decrease > search.trial.decrease)) return;
    search = {std::move(longer), 2 * search.length};
    if (dot(search.trial.point.g, s) >= 0) return;
  }
}

}  // namespace mlopt
