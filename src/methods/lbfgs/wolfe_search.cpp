#include "methods/lbfgs/wolfe_search.hpp"

namespace mlopt {
namespace {

constexpr int kMaxTrials = 60;
// Once a point lowers f enough, the search for a flatter one is worth only so many evaluations.
constexpr int kMaxRefinements = 10;
constexpr double kMaxGrowth = 100;

// A point of the line, with f measured from its origin. Where f is undefined the value is infinite.
struct Sample {
  double length;
  double value;
  double slope;
};

// The minimizer of the cubic through two samples, as a fraction of the way from a to b. NaN if there is none.
double cubic_minimizer(const Sample &a, const Sample &b) {
  const double width = b.length - a.length;
  const double unit = std::abs(a.slope * width);  // keeps the squares in range at any scale of f
  const double rise = (b.value - a.value) / unit;
  const double end_slope = b.slope * width / unit;
  const double square = 3 * rise + 2 - end_slope;
  const double cube = end_slope - 1 - 2 * rise;
  const double fraction = 1 / (square + std::sqrt(square * square + 3 * cube));
  return fraction > 0 ? fraction : kNotANumber;
}

double extrapolated(const Sample &previous, const Sample &best) {
  const double guess = previous.length + cubic_minimizer(previous, best) * (best.length - previous.length);
  return guess > best.length ? std::clamp(guess, 1.5 * best.length, kMaxGrowth * best.length)
                             : kMaxGrowth * best.length;
}

// `failures` counts the trials in a row that were no better than `best`. The more there are, the less the length
// has to do with the problem's scale, and the faster it may shrink.
double interpolated(const Sample &best, const Sample &beyond, int failures) {
  const double width = beyond.length - best.length;
  const bool at_origin = best.length == 0;
  double fraction = at_origin ? std::ldexp(1.0, -std::min(failures, 20)) : 0.5;
  if (beyond.value < kInfinity) {
    // A cubic fits a steep wall badly and would creep back from it, so the parabola has a say.
    const double descent = std::abs(best.slope * width);
    const double parabola = descent / (2 * (beyond.value - best.value + descent));
    const double cubic = cubic_minimizer(best, beyond);
    const double guess = !(cubic < 1) ? parabola : cubic < parabola ? cubic : (cubic + parabola) / 2;
    const double longest = failures > 1 ? fraction : 0.9;
    if (guess >= 0) fraction = std::min(std::max(guess, at_origin ? 1e-3 * fraction : 0.1), longest);
  }
  return best.length + fraction * width;
}

}  // namespace

SearchResult wolfe_search(StepEvaluator &evaluator, const Iterate &from, const Vector &direction, double slope,
                          double length, const WolfeConditions &conditions) {
  SearchResult result;
  Sample best{0, 0, slope};
  std::optional<Sample> beyond;  // a minimizer lies between it and the best
  int failures = 0;
  int refinements = 0;
  while (result.evaluations < kMaxTrials && refinements < kMaxRefinements) {
    Trial trial = evaluator.evaluate(from, direction, length, true);
    ++result.evaluations;
    if (result.trial) ++refinements;
    if (trial.defined() && trial.step_norm == 0) {  // too short to change x
      if (beyond) break;
      length *= kMaxGrowth;
      continue;
    }

    const Sample sample{length, -trial.decrease, trial.defined() ? dot(trial.point.g, direction) : kNotANumber};
    const Sample previous = best;
    if (sample.value <= conditions.decrease * length * slope && sample.value < best.value) {
      result.trial = std::move(trial);
      result.length = length;
      if (std::abs(sample.slope) <= -conditions.flattening * slope) break;
      if (sample.slope * (length - best.length) > 0) beyond = best;
      best = sample;
      failures = 0;
    } else {
      beyond = sample;
      ++failures;
    }
    length = beyond ? interpolated(best, *beyond, failures) : extrapolated(previous, best);
    if (length == best.length || !(length < kInfinity)) break;
  }
  return result;
}

}  // namespace mlopt
