#include "methods/step_evaluator.hpp"

#include "linalg/error.hpp"
#include "objective/line_probe.hpp"

namespace mlopt {
namespace {

constexpr int kMaxExaminations = 40;

// Zeroing an entry of g holds its unknown under a Krylov method, but not under a coarse correction.
std::string note_on_zeroed_entry(const Vector &g, const Vector &step) {
  const Peak moved = g.space().peak([&](Index i) { return g[i] == 0 ? std::abs(step[i]) : 0; });
  return moved.value > 0 ? text("; g[", moved.index, "] is exactly 0: if that is to hold x[", moved.index,
                                "] in place, give it equal bounds instead")
                         : "";
}

}  // namespace

double StepEvaluator::noise(double f) const {
  const auto terms = static_cast<double>(objective_.space().global_size());
  return std::max(measured_noise_, 8 * kEpsilon * std::sqrt(terms) * std::abs(f));
}

Trial StepEvaluator::evaluate(const Iterate &from, const Vector &s, double length, bool always_gradient) {
  Trial trial;
  trial.point.x = point_along(objective_, from.x, length, s);
  trial.step_norm = distance_inf(trial.point.x, from.x);
  if (trial.step_norm == kInfinity) return trial;
  if (always_gradient || objective_.evaluates_together() || trial.step_norm == 0) trial.point.g = Vector(s.space());
  if (trial.step_norm == 0) {
    copy(from.g, trial.point.g);
    trial.point.f = from.f;
    trial.decrease = 0;
    return trial;
  }
  lowest_f_ = std::min(lowest_f_, from.f);
  largest_f_ = std::max(largest_f_, std::abs(from.f));
  if (objective_.evaluate(trial.point.x, &trial.point.f, trial.point.g ? &trial.point.g : nullptr))
    judge(from, trial);
  met_domain_edge_ = met_domain_edge_ || !trial.defined();
  if (trial.defined() && trial.decrease <= 0) ++rejections_;
  return trial;
}

void StepEvaluator::judge(const Iterate &from, Trial &trial) {
  const double by_value = from.f - trial.point.f;
  const bool suspicious = examinations_ < kMaxExaminations && (rejections_ >= 3 || -by_value <= 1e-9 * largest_f_);
  if (by_value < -noise(from.f) && !suspicious) {
    trial.decrease = by_value;
    return;
  }
  if (!trial.point.g) {
    trial.point.g = Vector(from.x.space());
    if (!objective_.evaluate(trial.point.x, nullptr, &trial.point.g)) return;
  }
  trial.decrease = by_value;
  if (by_value > noise(from.f)) return;

  const double by_gradient = trapezoid_decrease(from, trial.point);
  const auto within_noise = [&] {
    const double level = noise(from.f);
    return std::abs(by_value) <= level && std::abs(by_gradient) <= 4 * level &&
           trial.point.f <= lowest_f_ + 2 * level;
  };
  if (!within_noise() && suspicious && by_gradient > 0) examine(from, trial, by_gradient);
  trial.judged_by_gradient = within_noise();
  if (trial.judged_by_gradient) trial.decrease = by_gradient;
}

// The gradients promise a decrease that f does not show. The step is too long, f is noisy, or the gradient is
// wrong.
void StepEvaluator::examine(const Iterate &from, const Trial &trial, double decrease_by_gradient) {
  ++examinations_;
  Vector step(from.x.space());
  combine(1, trial.point.x, -1, from.x, step);
  const double measured = objective_noise(objective_, from, step);
  const bool too_coarse_to_change = measured == 0 && trial.point.f == from.f;
  measured_noise_ = too_coarse_to_change ? std::max(measured_noise_, decrease_by_gradient) : 8 * measured;
  check_slope(from, step, decrease_by_gradient);
}

void StepEvaluator::check_slope(const Iterate &from, const Vector &step, double decrease) const {
  const double error = slope_error(objective_, from, step, noise(from.f));
  if (std::abs(error) <= 1e-2 * decrease) return;
  if (std::abs(error) <= 10 * gradient_noise(objective_, from) * norm2(step)) return;
  const double slope = dot(from.g, step);
  fail(MLOPT_STOP_NO_PROGRESS,
       "the gradient is probably wrong, or f is not smooth: along the last step g gives the slope ", slope,
       " where differences of f give ", slope + error, "; try mlopt_check_derivatives",
       note_on_zeroed_entry(from.g, step));
}

void StepEvaluator::accept(Trial &&trial, Iterate &iterate) {
  if (trial.decrease > 1e3 * noise(iterate.f) && !objective_.is_quadratic()) {
    suspect_step_ = {};
    suspect_decrease_ = trial.decrease;
    if (std::abs(trial.decrease - trapezoid_decrease(iterate, trial.point)) > 1e-2 * trial.decrease) {
      suspect_step_ = Vector(iterate.x.space());
      combine(1, iterate.x, -1, trial.point.x, suspect_step_);
    }
  }
  // Noise that was measured where f was far larger says nothing about it here.
  if (trial.decrease > 1e3 * measured_noise_) measured_noise_ = 0;
  last_step_norm_ = trial.step_norm;
  rejections_ = 0;
  met_domain_edge_ = false;
  iterate = std::move(trial.point);
}

void StepEvaluator::confirm(const Iterate &iterate) {
  if (suspect_step_) check_slope(iterate, suspect_step_, suspect_decrease_);
}

}  // namespace mlopt
