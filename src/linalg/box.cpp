#include "linalg/box.hpp"

namespace mlopt {
namespace {

bool held(double x, double g, double lower, double upper) {
  return (x <= lower && g > 0) || (x >= upper && g < 0) || lower >= upper;
}

}  // namespace

void project(const Box &box, Vector &x) {
  x.space().for_each([&](Index i) { x[i] = std::min(std::max(x[i], box.lower[i]), box.upper[i]); });
}

void move_within(const Box &box, const Vector &x, double length, const Vector &s, Vector &out) {
  out.space().for_each([&](Index i) {
    const double step = length * s[i];
    const double moved = x[i] + step;
    const double rounding = kEpsilon * (std::abs(x[i]) + std::abs(step));
    if (step < 0 && moved - rounding <= box.lower[i]) {
      out[i] = box.lower[i];
    } else {
      out[i] = step > 0 && moved + rounding >= box.upper[i] ? box.upper[i] : moved;
    }
  });
}

Box step_bounds(const Box &box, const Vector &x) {
  Box steps{Vector(x.space()), Vector(x.space())};
  combine(1, box.lower, -1, x, steps.lower);
  combine(1, box.upper, -1, x, steps.upper);
  return steps;
}

Vector free_mask(const Box &box, const Vector &x, const Vector &g) {
  Vector mask(x.space());
  x.space().for_each([&](Index i) { mask[i] = held(x[i], g[i], box.lower[i], box.upper[i]) ? 0 : 1; });
  return mask;
}

Vector interior_mask(const Box &box, const Vector &x) {
  Vector mask(x.space());
  x.space().for_each([&](Index i) { mask[i] = x[i] > box.lower[i] && x[i] < box.upper[i] ? 1 : 0; });
  return mask;
}

Vector projected_gradient(const Box &box, const Vector &x, const Vector &g) {
  Vector projected(x.space());
  x.space().for_each([&](Index i) { projected[i] = held(x[i], g[i], box.lower[i], box.upper[i]) ? 0 : g[i]; });
  return projected;
}

double projected_gradient_norm(const Box *box, const Vector &x, const Vector &g, double (*norm)(const Vector &)) {
  return box != nullptr ? norm(projected_gradient(*box, x, g)) : norm(g);
}

Vector retreat_from_bounds(const Box &box, double margin, Vector &x) {
  Vector roomy(x.space());
  x.space().for_each([&](Index i) {
    const double lower = box.lower[i] + margin;
    const double upper = box.upper[i] - margin;
    roomy[i] = lower <= upper ? 1 : 0;
    if (lower <= upper) x[i] = std::clamp(x[i], lower, upper);
  });
  return roomy;
}

}  // namespace mlopt
