#include "methods/stopping/soft_mode.hpp"

#include "linalg/box.hpp"
#include "objective/line_probe.hpp"

namespace mlopt {
namespace {

// The distance between the two points, and the longest step, as shares of x.
constexpr double kBaseline = 1e-2;
constexpr double kLongestStep = 0.1;

}  // namespace

Search SoftMode::settle(const Iterate &from, Vector direction, double tolerance) {
  if (const Box *bounds = objective_.bounds())
    multiply_entries(interior_mask(*bounds, from.x), direction, direction);
  const double size = norm_inf(from.x);
  if (!std::isnormal(norm_inf(direction)) || !std::isnormal(size)) return {};
  scale((dot(from.g, direction) > 0 ? -1 : 1) / norm_inf(direction), direction);
  const double descent = -dot(from.g, direction);
  const double baseline = kBaseline * size;
  Vector g(from.x.space());
  if (!objective_.evaluate(point_along(objective_, from.x, baseline, direction), nullptr, &g)) return {};
  const double rise = dot(g, direction) + descent;
  const double length = baseline * descent / rise;
  // Steps that do not shrink are chasing rounding along a null vector.
  if (!(length > tolerance / 4 && length < std::min(kLongestStep * size, previous_length_ / 2))) return {};
  const auto count = static_cast<double>(from.x.space().global_size());
  const double noise = gradient_noise(objective_, from) * norm2(direction) / std::sqrt(count);
  if (rise <= 8 * noise) return {};
  previous_length_ = length;
  return {evaluator_.evaluate(from, direction, length, true), length};
}

}  // namespace mlopt
