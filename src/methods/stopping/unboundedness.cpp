#include "methods/stopping/unboundedness.hpp"

#include <utility>

#include "linalg/box.hpp"
#include "linalg/error.hpp"
#include "objective/line_probe.hpp"

namespace mlopt {
namespace {

// x has run far out once it has grown by this factor.
constexpr double kGrowth = 1e3;
// Below this, a value of f that cannot be evaluated has probably overflowed.
constexpr double kOverflowing = -1e100;
// After each so many iterations, a solve whose gradient has not halved is examined.
constexpr Index kLingering = 30;

}  // namespace

Unboundedness::Unboundedness(Objective &objective, const StepEvaluator &evaluator, const Iterate &iterate)
    : objective_(objective),
      evaluator_(evaluator),
      iterate_(iterate),
      first_size_(std::max(1.0, norm_inf(iterate.x))),
      first_f_(iterate.f) {}

// Returns the size of x.
double Unboundedness::mark() {
  const double norm = norm_inf(iterate_.x);
  while (!marks_.empty() && std::ilogb(marks_.back().norm) >= std::ilogb(norm)) marks_.pop_back();
  marks_.push_back({norm, iterate_.f});
  return norm;
}

// Whether f goes on falling as fast as it has so far, out to this multiple of x.
bool Unboundedness::falls_along_ray(double farthest) const {
  double lowest = iterate_.f;
  for (double multiple = 2; multiple <= farthest; multiple *= multiple) {
    double f = 0;
    if (!objective_.evaluate(point_along(objective_, iterate_.x, multiple - 1, iterate_.x), &f, nullptr))
      return iterate_.f < kOverflowing;
    if (!(lowest - f > 0.3 * (first_f_ - iterate_.f))) return false;
    lowest = f;
  }
  return true;
}

// However ill-conditioned the problem, the slopes on either side of a minimizer mirror each other.
bool Unboundedness::is_lowest_on_ray() const {
  constexpr double kShare = 1e-2;
  const Vector &x = iterate_.x;
  Vector ray = clone(x);
  if (objective_.bounds() != nullptr) multiply_entries(interior_mask(*objective_.bounds(), x), ray, ray);
  if (norm_inf(ray) < norm_inf(x) / 2) return true;
  Vector g(x.space());
  const auto slope_at = [&](double share) {
    return objective_.evaluate(point_along(objective_, x, share, ray), nullptr, &g) ? dot(g, ray) : kNotANumber;
  };
  const double rise = slope_at(kShare);
  const double fall = -slope_at(-kShare);
  if (std::isnan(rise + fall)) return true;
  return rise > fall / 2 && fall > rise / 2 && std::abs(dot(iterate_.g, ray)) <= 0.1 * rise;
}

void Unboundedness::fail_unbounded() const {
  fail(MLOPT_STOP_UNBOUNDED, "f appears to be unbounded below: it has fallen to ", iterate_.f,
       " at |x| = ", norm_inf(iterate_.x), "; check its sign, and that the boundary conditions hold x in place");
}

void Unboundedness::check_progress(const IterationRecord &record) {
  const bool far_out = mark() > kGrowth * first_size_;
  if (record.iteration > 0 && record.iteration % kLingering == 0) {
    const bool lingers = record.gradient_norm > std::exchange(lingering_gradient_, record.gradient_norm) / 2;
    if (lingers && far_out && falls_along_ray(0x1p16)) fail_unbounded();
  }
  const double leap = record.step_norm / first_size_;
  if ((iterate_.f < kOverflowing || leap > 1e15) && falls_along_ray(0x1p64)) fail_unbounded();
  if (iterate_.f < -1e250 || (leap > 1e60 && iterate_.f < 0)) fail_unbounded();
}

void Unboundedness::check_stationary() {
  const double norm = mark();
  const auto smaller =
      std::find_if(marks_.rbegin(), marks_.rend(), [&](const Mark &mark) { return kGrowth * mark.norm < norm; });
  if (smaller == marks_.rend()) return;
  const double slope = std::max(smaller->f - iterate_.f, evaluator_.noise(iterate_.f)) / norm2(iterate_.x);
  const double gradient = projected_gradient_norm(objective_.bounds(), iterate_.x, iterate_.g);
  if (gradient > 0 && gradient < 1e-3 * slope) return;
  if (slope >= 100 * gradient_noise(objective_, iterate_) || is_lowest_on_ray()) return;
  fail(MLOPT_STOP_UNBOUNDED, "f appears to be unbounded below, or its Hessian singular to rounding: it fell to ",
       iterate_.f, " at |x| = ", norm,
       ", where rounding hides its slope; check that the boundary conditions hold x in place, or else that the ",
       "loads sum to zero");
}

// Far out, rounding in f stops a solve that a faint slope is still pulling on.
void Unboundedness::check_stalled() {
  check_stationary();
  if (marks_.back().norm > kGrowth * first_size_ && falls_along_ray(4)) fail_unbounded();
}

}  // namespace mlopt
