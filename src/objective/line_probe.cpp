#include "objective/line_probe.hpp"

#include "linalg/box.hpp"

namespace mlopt {
namespace {

// The part of the rise of f over length * step that the gradients do not account for, or NaN.
double unexplained_rise(Objective &objective, const Iterate &at, const Vector &step, double length) {
  Iterate point{point_along(objective, at.x, length, step), Vector(step.space())};
  if (!objective.evaluate(point.x, &point.f, &point.g)) return kNotANumber;
  return point.f - at.f + trapezoid_decrease(at, point);
}

}  // namespace

Vector point_along(const Objective &objective, const Vector &x, double length, const Vector &s) {
  Vector point(x.space());
  const Box *bounds = objective.bounds();
  bounds != nullptr ? move_within(*bounds, x, length, s, point) : combine(1, x, length, s, point);
  return point;
}

double trapezoid_decrease(const Iterate &from, const Iterate &to) {
  return (dot_difference(from.g, from.x, to.x) + dot_difference(to.g, from.x, to.x)) / 2;
}

double objective_noise(Objective &objective, const Iterate &at, const Vector &step) {
  constexpr int kPoints = 7;
  constexpr double kWidest = 1.0 / (kPoints - 1);
  const double finest = std::max(0x1p-36 * norm_inf(at.x) / norm_inf(step), 0x1p-30);
  for (double spacing = std::min(finest, kWidest);; spacing = std::min(256 * spacing, kWidest)) {
    std::array<double, kPoints> f{at.f};
    for (int k = 1; k < kPoints; ++k) {
      if (!objective.evaluate(point_along(objective, at.x, k * spacing, step), &f[k], nullptr)) return 0;
    }
    double largest = 0;
    for (int k = 3; k < kPoints; ++k) {
      largest = std::max(largest, std::abs((f[k] - f[k - 3]) - 3 * (f[k - 1] - f[k - 2])));
    }
    const bool changed = *std::min_element(f.begin(), f.end()) < *std::max_element(f.begin(), f.end());
    if (changed) return std::max(largest / 4, kEpsilon * std::abs(at.f));
    if (spacing == kWidest) return 0;
  }
}

double gradient_noise(Objective &objective, const Iterate &at) {
  Vector direction = random_vector(at.x.space(), 3);
  multiply_entries(direction, at.x, direction);
  Vector change(at.x.space());
  const auto change_over = [&](double share) {
    if (!objective.evaluate(point_along(objective, at.x, share, direction), nullptr, &change)) return 0.0;
    add_scaled(-1, at.g, change);
    if (objective.bounds() != nullptr) multiply_entries(free_mask(*objective.bounds(), at.x, at.g), change, change);
    return norm2(change);
  };
  if (const double noise = change_over(2 * kEpsilon); noise > 0) return noise;
  // A small x that is added to data of ordinary size moves the gradient in jumps. The first few stand for all.
  const double widest = std::min(1.0, 64 * kEpsilon / norm_inf(at.x));
  for (int bits = 48; bits >= 0 && std::ldexp(1, -bits) <= widest; bits -= 4) {
    const double noise = change_over(std::ldexp(1, -bits));
    if (noise == 0) continue;
    const double jumps = change.space().sum([&](Index i) { return change[i] != 0 ? 1 : 0; });
    return noise * std::sqrt(static_cast<double>(change.space().global_size()) / jumps);
  }
  return 0;
}

// A wrong gradient leaves a rise in proportion to the length. Curvature leaves one of third order, and noise one
// of order zero.
double slope_error(Objective &objective, const Iterate &at, const Vector &step, double noise) {
  constexpr int kLengths = 6;
  double length = 0x1p-2;
  double rise = unexplained_rise(objective, at, step, length);
  int proportional = 0;
  for (int k = 1; k < kLengths && std::abs(rise) > 16 * noise; ++k) {
    length /= 4;
    const double shorter = unexplained_rise(objective, at, step, length);
    proportional = std::abs(4 * shorter - rise) <= 0.25 * std::abs(rise) ? proportional + 1 : 0;
    rise = shorter;
  }
  return proportional >= 2 ? rise / length : 0;
}

}  // namespace mlopt
