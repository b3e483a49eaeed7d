#include "subproblem/secular_search.hpp"

#include <optional>
#include <utility>

#include "linalg/measures.hpp"

namespace mlopt {
namespace {

constexpr int kMaxSystems = 200;
// After so many systems, every other multiplier halves the bracket.
constexpr int kPatience = 16;
// The least share of the bracket that the safeguarded choice moves across.
constexpr double kLeastShare = 1e-4;
// No smaller gap is asked of the hard case, where it takes an eigenvector as accurate.
constexpr double kSmallestGap = 1e-9;

// Lengths are in units of the radius, and model values in units of radius^2 / 2.
class Search {
 public:
  Search(ShiftedSystem &system, const Vector &g, double radius, const SecularSettings &settings)
      : system_(system),
        g_(g),
        radius_(radius),
        settings_(settings),
        allowed_gap_(std::max(settings.tolerance * settings.tolerance, kSmallestGap)),
        s_(zeros(g.space())),
        lower_(settings.lower) {}

  Step run() {
    if (settings_.indefinite) refine_pair({0, 1e-2});
    multiplier_ = next_multiplier(settings_.guess, false);
    int systems = 1;
    bool done = false;
    for (; systems < kMaxSystems; ++systems) {
      const LinearOutcome outcome = system_.solve(multiplier_, g_, radius_, s_);
      tried_zero_ = tried_zero_ || multiplier_ == 0;
      double guess = kNotANumber;
      bool rejected = outcome == LinearOutcome::kIndefinite || !measure();
      if (!rejected && outcome == LinearOutcome::kUnfinished) {
        consider_candidates();
        break;
      }
      if (!rejected && outcome == LinearOutcome::kTooLong) guess = root_estimate();
      if (!rejected && outcome == LinearOutcome::kSolved) {
        if (absorb_solution(systems >= kPatience / 2, guess)) {
          const Definiteness found = system_.confirm(multiplier_, slack());
          done = found == Definiteness::kPositive;
          rejected = found == Definiteness::kNegative;
          if (!rejected) break;
        } else if (systems >= kPatience && systems % 2 == 0) {
          guess = safeguarded();
        }
      }
      if (rejected) reject_multiplier();
      multiplier_ = next_multiplier(guess, length_ > 1);
    }
    if (!best_.s) best_.s = zeros(g_.space());
    best_.accurate = done;
    best_.iterations = systems;
    best_.multiplier_updates = systems - 1;
    evaluate_step(system_.hessian(), system_.norm(), g_, radius_, best_);
    return std::move(best_);
  }

 private:
  // False if s overflowed, as it may at a singular matrix.
  bool measure() {
    const double length = length_in(system_.norm(), s_);
    length_ = length / radius_;
    if (!std::isfinite(length)) return false;
    unit_ = zeros(s_.space());
    quotient_ = 0;
    if (!std::isnormal(length)) return true;
    scale(1 / length, s_, unit_);
    quotient_ = -dot(g_, unit_) / length;
    return true;
  }

  double dual_value() const { return quotient_ * length_ * length_ + multiplier_; }
  // A change of the multiplier that uses up half of the allowed gap.
  double slack() const { return allowed_gap_ * std::min(dual_value(), dual_at_upper_) / 2; }
  double pole() const { return pair_ != nullptr ? std::max(0.0, -pair_->value) : 0; }
  double noise() const { return pair_ != nullptr ? pair_->noise : 0; }

  void reject_multiplier() {
    lower_ = std::max(lower_, multiplier_);
    root_is_above_pole_ = false;
    length_ = quotient_ = 0;
    fill(0, s_);
    previous_.reset();
    refine_pair({0, 1e-2});
  }

  // An iterative solver can miss that A is indefinite. What it concluded then is void.
  void refine_pair(EigenTolerance tolerance) {
    pair_ = system_.lowest_pair(tolerance);
    lower_ = std::max(lower_, pole() - noise());
    if (lower_ < upper_) return;
    upper_ = dual_at_upper_ = best_value_ = kInfinity;
    root_is_above_pole_ = false;
    previous_.reset();
  }

  // True if the search may end. Otherwise it sets the guess.
  bool absorb_solution(bool impatient, double &guess) {
    if (length_ > 1) {
      lower_ = std::max(lower_, multiplier_);
      root_is_above_pole_ = true;
    } else {
      upper_ = multiplier_;
      dual_at_upper_ = dual_value();
    }
    if (consider_candidates()) return true;
    guess = root_estimate();
    const bool overshot = !(guess > lower_) && !root_is_above_pole_ && (lower_ > 0 || tried_zero_);
    const bool near_pole = pair_ != nullptr && !(guess > pole() + pair_->residual) && !root_is_above_pole_;
    if (length_ < 1 && (overshot || near_pole || impatient)) {
      refine_pair({std::max(slack() / 4, 1e-3 * (multiplier_ - pole())), 0});
      if (upper_ == kInfinity) return false;
      if (consider_candidates()) return true;
    }
    return upper_ - lower_ <= std::max(4 * kEpsilon * lower_, 8 * noise());  // rounding tells no more
  }

  // Keeps the best step that s leads to. True if its gap is small enough.
  bool consider_candidates() {
    const double dual = dual_value();
    const double excess = length_ - 1;
    if (length_ > 0 && std::abs(excess) <= settings_.tolerance && (multiplier_ > 0 || excess > 0))
      return keep(0, radius_, 0, true);
    if (length_ <= 1) {
      const double gap = multiplier_ * (1 - length_ * length_);
      if (gap <= allowed_gap_ * dual) return keep(0, length_ * radius_, 0, true);
      keep(gap - dual, length_ * radius_, 0, false);
    }
    // Going out to the boundary pays only if it gains more than rounding.
    if (length_ > 0) keep(quotient_ * (1 - 2 * length_) + noise() - multiplier_, radius_, 0, false);
    if (pair_ == nullptr) return false;

    const double along = length_ * dot(unit_, weighted(system_.norm(), pair_->vector));
    const double room = -excess * (length_ + 1);
    const double discriminant = along * along + room;
    if (!(discriminant > 0) || discriminant == kInfinity) return false;
    const double distance = room / (along + std::copysign(std::sqrt(discriminant), along));
    const double gap = distance * distance * (multiplier_ + pair_->value + noise());
    return keep(gap - dual, length_ * radius_, distance * radius_, gap <= allowed_gap_ * dual);
  }

  // The step along_s * unit + along_pair * eigenvector. Returns `final`.
  bool keep(double value, double along_s, double along_pair, bool final) {
    if (!final && !(value < best_value_)) return false;
    best_value_ = final ? -dual_value() : value;
    if (!best_.s) best_.s = Vector(s_.space());
    combine(along_s, unit_, along_pair, along_pair != 0 ? pair_->vector : unit_, best_.s);
    best_.on_boundary = along_s == radius_ || along_pair != 0;
    best_.multiplier = best_.on_boundary ? multiplier_ : 0;
    return final;
  }

  // A step of Newton's or the secant method on 1 / length - 1, which is concave and nearly linear.
  double root_estimate() {
    if (length_ == 0) return kNotANumber;
    if (!settings_.secant)
      return multiplier_ + (length_ - 1) / system_.inverse_form(weighted(system_.norm(), unit_));
    const Point point{multiplier_, 1 / length_ - 1};
    const auto before = std::exchange(previous_, point);
    const double slope = before ? (point.value - before->value) / (point.multiplier - before->multiplier) : 0;
    if (slope > 0) return multiplier_ - point.value / slope;
    return multiplier_ + (length_ - 1) * quotient_;  // Newton's step, were s an eigenvector
  }

  double safeguarded() const {
    const double top = upper_ < kInfinity ? upper_ : std::max(settings_.ceiling, 4 * lower_);
    const double origin = std::min(pole(), lower_);
    const double mean = origin + std::sqrt(lower_ - origin) * std::sqrt(top - origin);
    return std::max(mean, lower_ + kLeastShare * (top - lower_));
  }

  // A guess from a step that was too long is to the right of the pole. Any other may not be.
  double next_multiplier(double guess, bool from_long_step) const {
    const auto inside = [&](double multiplier) { return multiplier > lower_ && multiplier < upper_; };
    const double safe = pair_ != nullptr ? pair_->residual - pair_->value : 0;
    if (inside(guess) && (from_long_step || root_is_above_pole_ || guess > safe)) return guess;
    if (lower_ == 0 && !tried_zero_ && safe <= 0) return 0;
    const double beside_pole = std::max(safe, 0.0) + std::max(slack() / 2, 2 * noise());
    return pair_ != nullptr && inside(beside_pole) ? beside_pole : safeguarded();
  }

  struct Point {
    double multiplier;
    double value;
  };

  ShiftedSystem &system_;
  const Vector &g_;
  double radius_;
  SecularSettings settings_;
  double allowed_gap_;

  double multiplier_ = 0;
  Vector s_;
  Vector unit_;
  double length_ = 0;
  double quotient_ = 0;  // s'As / s'Ms
  std::optional<Point> previous_;

  double lower_;
  double upper_ = kInfinity;
  double dual_at_upper_ = kInfinity;
  bool tried_zero_ = false;
  bool root_is_above_pole_ = false;
  const Eigenpair *pair_ = nullptr;

  Step best_;
  double best_value_ = kInfinity;
};

}  // namespace

Step secular_search(ShiftedSystem &system, const Vector &g, double radius, const SecularSettings &settings) {
  return Search(system, g, radius, settings).run();
}

void evaluate_step(const Operator &hessian, const Operator *norm, const Vector &g, double radius, Step &step) {
  step.norm = length_in(norm, step.s);
  if (step.norm > radius) {
    scale(radius / step.norm * (1 - kEpsilon), step.s);
    step.norm = radius;
  }
  Vector product(g.space());
  step.predicted_decrease = -dot(g, step.s) - hessian.apply_and_dot(step.s, product) / 2;
}

}  // namespace mlopt
