#include "methods/runaway.hpp"

#include "linalg/box.hpp"
#include "linalg/error.hpp"
#include "objective/line_probe.hpp"

namespace mlopt {
namespace {

constexpr double kGrowth = 1e3;

// The slope of f along x at (1 + share) x, or NaN.
double slope_on_ray(Objective &objective, const Vector &x, const Vector &ray, double share) {
  Vector g(x.space());
  return objective.evaluate(point_along(objective, x, share, ray), nullptr, &g) ? dot(g, ray) : kNotANumber;
}

// However ill-conditioned the problem, the slopes on either side of a minimizer mirror each other.
bool is_lowest_on_ray(Objective &objective, const Iterate &iterate) {
  constexpr double kShare = 1e-2;
  Vector ray = clone(iterate.x);
  if (objective.bounds() != nullptr) multiply_entries(interior_mask(*objective.bounds(), iterate.x), ray, ray);
  if (norm_inf(ray) < norm_inf(iterate.x) / 2) return true;
  const double rise = slope_on_ray(objective, iterate.x, ray, kShare);
  const double fall = -slope_on_ray(objective, iterate.x, ray, -kShare);
  if (std::isnan(rise + fall)) return true;
  return rise > fall / 2 && fall > rise / 2 && std::abs(dot(iterate.g, ray)) <= 0.1 * rise;
}

}  // namespace

void Runaway::note(double norm, double f) {
  while (!marks_.empty() && std::ilogb(marks_.back().norm) >= std::ilogb(norm)) marks_.pop_back();
  marks_.push_back({norm, f});
}

void Runaway::check(Objective &objective, const Iterate &iterate, double noise_of_f) const {
  const double norm = marks_.back().norm;
  const auto smaller =
      std::find_if(marks_.rbegin(), marks_.rend(), [&](const Mark &mark) { return kGrowth * mark.norm < norm; });
  if (smaller == marks_.rend()) return;
  const double slope = std::max(smaller->f - iterate.f, noise_of_f) / norm2(iterate.x);
  const Box *bounds = objective.bounds();
  const double gradient = projected_gradient_norm(bounds, iterate.x, iterate.g);
  if (gradient > 0 && gradient < 1e-3 * slope) return;
  if (slope >= 100 * gradient_noise(objective, iterate) || is_lowest_on_ray(objective, iterate)) return;
  fail(MLOPT_STOP_UNBOUNDED, "f appears to be unbounded below, or its Hessian singular to rounding: it fell to ",
       iterate.f, " at |x| = ", norm,
       ", where rounding hides its slope; check that the boundary conditions hold x in place, or else that the ",
       "loads sum to zero");
}

}  // namespace mlopt
