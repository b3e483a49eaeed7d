#include "petsc/held_unknowns.hpp"

#include <utility>

#include "linalg/box.hpp"

namespace mlopt::petsc {
namespace {

// Relative to the size of x, and about the step of a difference, so that the point stays in the domain.
constexpr double kProbeDistance = 1e-7;
constexpr std::uint64_t kProbeSeed = 11;

template <class Test>
bool on_any_unknown(const Space &space, const Test &test) {
  return space.sum([&](Index i) { return test(i) ? 1 : 0; }) > 0;
}

}  // namespace

bool HeldUnknowns::evaluate(const Vector &x, double *f, Vector *g) {
  if (!function_->evaluate(restored(x), f, g)) return false;
  if (g != nullptr && !std::exchange(searched_, true)) find(x, *g);
  return true;
}

bool HeldUnknowns::hessian_vector(const Vector &x, const Vector &v, Vector &product) {
  return function_->hessian_vector(restored(x), v, product);
}

std::shared_ptr<const Matrix> HeldUnknowns::hessian_entries(const Vector &x) {
  return function_->hessian_entries(restored(x));
}

const Vector &HeldUnknowns::restored(const Vector &x) {
  if (!values_) return x;
  x.space().for_each([&](Index i) { restored_[i] = std::isnan(values_[i]) ? x[i] : values_[i]; });
  return restored_;
}

bool HeldUnknowns::contradicted_by(const Vector &g) const {
  return values_ && on_any_unknown(g.space(), [&](Index i) { return !std::isnan(values_[i]) && g[i] != 0; });
}

void HeldUnknowns::find(const Vector &start, const Vector &g) {
  const Space &space = start.space();
  if (!on_any_unknown(space, [&](Index i) { return g[i] == 0; })) return;
  double unwanted_f = 0;
  Vector near_g(space);
  if (!function_->evaluate(point_near(start), abilities().gradient_alone ? nullptr : &unwanted_f, &near_g)) return;
  const auto is_held = [&](Index i) { return g[i] == 0 && near_g[i] == 0; };
  if (!all_finite(near_g) || !on_any_unknown(space, is_held)) return;
  restored_ = Vector(space);
  values_ = Vector(space);
  space.for_each([&](Index i) { values_[i] = is_held(i) ? start[i] : kNotANumber; });
}

// An unknown on a bound moves inwards, so that a saddle there is not taken for a held unknown.
Vector HeldUnknowns::point_near(const Vector &start) const {
  const double size = norm_inf(start);
  Vector point = random_vector(start.space(), kProbeSeed);
  start.space().for_each([&](Index i) {
    const double step = kProbeDistance * (size > 0 ? size : 1) * point[i];
    const bool leaves = bounds_ && (start[i] + step < bounds_->lower[i] || start[i] + step > bounds_->upper[i]);
    point[i] = start[i] + (leaves ? -step : step);
  });
  if (bounds_) project(*bounds_, point);
  return point;
}

}  // namespace mlopt::petsc
