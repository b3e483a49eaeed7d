#include "methods/stopping/unboundedness.hpp"

#include "linalg/box.hpp"
#include "linalg/error.hpp"
#include "objective/line_probe.hpp"

namespace mlopt {
namespace {

// x has run far out once it has grown by this factor.
constexpr double kGrowth = 1e3;
// It is examined whenever it has grown by this one.
constexpr double kExaminedGrowth = 100;
// A slow solve is reviewed after so many iterations, and whenever their number has doubled.
constexpr Index kFirstReview = 15;
// Once it is also far out, it is examined at intervals of so many.
constexpr Index kFarInterval = 4;
constexpr double kFarthestSize = 1e100;
// Many programs write a bound of this size to mean none.
constexpr double kNoBound = 1e19;

}  // namespace

Unboundedness::Unboundedness(Objective &objective, const StepEvaluator &evaluator, const Iterate &iterate)
    : objective_(objective),
      evaluator_(evaluator),
      iterate_(iterate),
      first_size_(std::max(1.0, norm_inf(iterate.x))),
      first_f_(iterate.f),
      review_{kFirstReview} {}

bool Unboundedness::is_far_out() const { return marks_.back().norm > kGrowth * first_size_; }

// Beyond such a value, an f that cannot be evaluated has probably overflowed.
bool Unboundedness::has_plunged(double f) const { return f < std::min(first_f_, 0.0) - 1e100; }

// Returns the size of x.
double Unboundedness::mark() {
  const double norm = norm_inf(iterate_.x);
  while (!marks_.empty() && std::ilogb(marks_.back().norm) >= std::ilogb(norm)) marks_.pop_back();
  marks_.push_back({norm, iterate_.f});
  return norm;
}

// An unknown that heads for a bound cannot go on for ever, however far off that is.
void Unboundedness::stop_at_bounds(Vector &way) const {
  const Box *box = objective_.bounds();
  if (box == nullptr) return;
  way.space().for_each(
      [&](Index i) { way[i] = (way[i] > 0 ? box->upper[i] : -box->lower[i]) >= kNoBound ? way[i] : 0; });
}

// The multiple of the way at which rounding in the gradient reaches a hundredth of the slope, gain / |way|.
// Unknowns that stay behind are left out, since a penalty may hold them with any stiffness.
double Unboundedness::trusted_multiple(const Vector &way, double gain) const {
  constexpr double kProbeShare = 1e-4;
  const double length = norm_inf(way);
  Vector probe = random_vector(way.space(), 3);
  way.space().for_each([&](Index i) { probe[i] *= std::abs(way[i]) > 1e-3 * length ? way[i] : 0; });
  const double farthest = std::max(kFarthestSize / length, 4.0);
  Vector change(way.space());
  if (!objective_.evaluate(point_along(objective_, iterate_.x, kProbeShare, probe), nullptr, &change))
    return farthest;
  add_scaled(-1, iterate_.g, change);
  const double noise = 2 * kEpsilon / kProbeShare * norm2(change);
  return std::clamp(1e-2 * gain / norm2(way) / noise, 4.0, farthest);
}

// Whether f, which gained this much over the way that led to the iterate, gains a good share of it again each time
// that the distance is squared.
bool Unboundedness::falls_along(Vector way, double gain) const {
  stop_at_bounds(way);
  if (!(gain > evaluator_.noise(iterate_.f)) || norm_inf(way) == 0) return false;
  double lowest = iterate_.f;
  double farthest = kInfinity;
  for (double multiple = 2;; multiple = 2 * multiple * multiple < farthest ? multiple * multiple : farthest) {
    double f = 0;
    if (!objective_.evaluate(point_along(objective_, iterate_.x, multiple - 1, way), &f, nullptr))
      return has_plunged(lowest);
    if (!(lowest - f > 0.3 * gain)) return false;
    lowest = f;
    if (multiple == 2) farthest = trusted_multiple(way, gain);
    if (multiple >= farthest) return true;
  }
}

// The way since the latest examination leaves out the part of x that has settled.
void Unboundedness::examine() {
  if (examined_.x) {
    combine(1, iterate_.x, -1, examined_.x, examined_.x);
    if (falls_along(std::move(examined_.x), examined_.f - iterate_.f)) fail_unbounded();
  }
  if ((is_far_out() || has_plunged(iterate_.f)) && falls_along(clone(iterate_.x), first_f_ - iterate_.f))
    fail_unbounded();
  examined_ = {clone(iterate_.x), {}, iterate_.f};
}

// However ill-conditioned the problem, the slopes on either side of a minimizer mirror each other. Noise may
// do so at one distance, but hardly at three.
bool Unboundedness::is_lowest_on_ray() const {
  const Vector &x = iterate_.x;
  Vector ray = clone(x);
  if (objective_.bounds() != nullptr) multiply_entries(interior_mask(*objective_.bounds(), x), ray, ray);
  stop_at_bounds(ray);
  if (norm_inf(ray) < norm_inf(x) / 2) return true;
  Vector g(x.space());
  const auto slope_at = [&](double share) {
    return objective_.evaluate(point_along(objective_, x, share, ray), nullptr, &g) ? dot(g, ray) : kNotANumber;
  };
  double least_rise = 10 * std::abs(dot(iterate_.g, ray));
  for (const double share : {0.01, 0.02, 0.04}) {
    const double rise = slope_at(share);
    const double fall = -slope_at(-share);
    if (std::isnan(rise + fall)) return true;
    if (!(rise > fall / 2 && fall > rise / 2 && rise >= least_rise)) return false;
    least_rise = rise;
  }
  return true;
}

void Unboundedness::fail_unbounded() const {
  fail(MLOPT_STOP_UNBOUNDED, "f appears to be unbounded below: it has fallen to ", iterate_.f,
       " at |x| = ", norm_inf(iterate_.x), "; check its sign, and that the boundary conditions hold x in place");
}

void Unboundedness::check_progress(const IterationRecord &record) {
  const double size = mark();
  bool due = size_to_examine_ > 0 && size > size_to_examine_;
  if (due || size_to_examine_ == 0) size_to_examine_ = kExaminedGrowth * size;
  if (record.iteration >= review_.iteration) {
    due = due || (size > 1.3 * review_.size && record.gradient_norm > review_.gradient_norm / 10) || !examined_.x;
    review_ = {2 * record.iteration, size, record.gradient_norm};
  }
  due = due || (is_far_out() && record.iteration > kFirstReview && record.iteration % kFarInterval == 0);
  if (due || has_plunged(iterate_.f)) examine();
  if (iterate_.f < -1e250 || (record.step_norm > 1e60 * first_size_ && iterate_.f < 0)) fail_unbounded();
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
  examine();
}

}  // namespace mlopt
