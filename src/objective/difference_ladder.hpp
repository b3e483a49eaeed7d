// Tells a wrong derivative from the errors of its difference quotients. As the step shrinks, truncation falls and
// rounding grows, but the mismatch of a wrong derivative stays the same.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "linalg/space.hpp"

namespace mlopt {

// Where the values are taken, in steps from the centre.
constexpr std::array<double, 4> kDifferenceNodes{-2, -1, 1, 2};
constexpr double kLongestDifferenceStep = 0x1p-8;

// From the values at those nodes, less the value at the centre.
struct Quotient {
  double slope;        // of fourth order
  double uncertainty;  // from the third and fourth differences, which hold both truncation and noise
  double curvature;
};
Quotient five_point_quotient(const std::array<double, 4> &rises, double step);

struct Comparison {
  double step = 0;
  double mismatch = 0;  // the quotient less the claimed derivative
  double uncertainty = 0;
  double scale = 0;   // a mismatch matters in proportion to this
  bool flat = false;  // whether the step was too short to change the values
};

struct LadderResult {
  bool measured = false;  // whether the function was defined for any step
  std::optional<Comparison> mismatch;
};

// Calls compare(step), which is empty where the function is undefined, for ever shorter steps. It reports a
// mismatch if two in a row agree on one beyond `tolerance` and their uncertainty, and no other step refutes it.
LadderResult descend_ladder(const std::function<std::optional<Comparison>(double step)> &compare,
                            double shortest_step, double tolerance);

}  // namespace mlopt
