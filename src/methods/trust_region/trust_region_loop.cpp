#include "methods/trust_region/trust_region_loop.hpp"

#include "linalg/box.hpp"
#include "methods/line_search.hpp"
#include "methods/trust_region/radius_rule.hpp"

namespace mlopt {

double TrustRegionLoop::gradient_norm(const Iterate &iterate) const {
  const Box *bounds = level_.objective.bounds();
  return projected_gradient_norm(bounds, iterate.x, iterate.g);
}

Outcome TrustRegionLoop::iterate(Iterate &iterate, StepRule &rule, double &radius, double room,
                                 IterationRecord &record) {
  if (!hessian_.product) {
    hessian_ = level_.objective.hessian(iterate.x, iterate.g, level_.need);
    hessian_is_fresh_ = true;
  }
  const Box *bounds = level_.objective.bounds();
  const Box limits = bounds != nullptr ? step_bounds(*bounds, iterate.x) : Box{};
  const TaylorModel model{iterate, hessian_, level_.norm, bounds != nullptr ? &limits : nullptr};
  if (radius == 0) radius = first_radius(settings_, model);
  record.radius = std::min(radius, room);

  TaylorStep step = rule.step(model, record.radius);
  record.kind = step.kind;
  record.inner_iterations = step.iterations;
  Outcome outcome = Outcome::kStalled;
  if (step.descends()) outcome = judge(iterate, step, radius, record);
  if (outcome == Outcome::kMoved || hessian_is_fresh_) return outcome;
  forget_hessian();
  return Outcome::kRejected;
}

Outcome TrustRegionLoop::judge(Iterate &iterate, TaylorStep &step, double &radius, IterationRecord &record) {
  constexpr int kMaxBacktracks = 4;
  if (level_.evaluator == nullptr) {
    add_scaled(1, step.s, iterate.x);
    add_scaled(1, step.product, iterate.g);
    iterate.f -= step.predicted_decrease;
    total_decrease_ += step.predicted_decrease;
    return Outcome::kMoved;
  }

  for (int backtracks = 0;; ++backtracks) {
    Trial trial = level_.evaluator->evaluate(iterate, step.s);
    if (trial.defined() && trial.step_norm == 0) {
      // Too short to change x. If the radius is to blame and no longer step has failed, it was set too small.
      if (!step.on_boundary || rejected_here_) return Outcome::kStalled;
      radius = std::max(16 * radius, std::sqrt(kEpsilon) * norm2(iterate.x));
      return Outcome::kRejected;
    }
    record.ratio = trial.decrease / step.predicted_decrease;
    if (record.ratio >= settings_.accept_ratio) {
      const double length = backtracks == 0 ? doubled(iterate, step, trial) : 1;
      record.radius *= length;
      radius = length > 1 ? length * step.norm : radius_after_success(settings_, radius, step.norm, record.ratio);
      step.scale_by(length);
      hessian_is_fresh_ = level_.objective.is_quadratic();
      if (!hessian_is_fresh_ && !predicts(iterate, step, trial.point)) forget_hessian();
      rejected_here_ = false;
      total_decrease_ += trial.decrease;
      level_.evaluator->accept(std::move(trial), iterate);
      return Outcome::kMoved;
    }

    rejected_here_ = true;
    const double factor = shrink_factor(settings_, step, trial.decrease);
    radius = factor * std::min(step.norm, record.radius);
    if (!(radius > 0)) return Outcome::kStalled;
    if (backtracks == kMaxBacktracks || !may_backtrack(iterate, step)) return Outcome::kRejected;
    step.scale_by(factor);
    if (!step.descends()) return Outcome::kRejected;
    ++iterate.x.space().counts().backtracks;
    record.radius = radius;
  }
}

// Only along a step that is gradient related. Any other is better computed anew for the smaller radius.
bool TrustRegionLoop::may_backtrack(const Iterate &iterate, const TaylorStep &step) const {
  constexpr double kLeastCosine = 0.01;
  return settings_.line_search && -step.slope / norm2(step.s) >= kLeastCosine * gradient_norm(iterate);
}

// Doubles a step that the radius cut short for as long as f falls, and returns the multiple that it reached.
double TrustRegionLoop::doubled(const Iterate &iterate, const TaylorStep &step, Trial &trial) {
  constexpr double kLongest = 1024;
  if (!settings_.line_search || !level_.is_top || !step.on_boundary) return 1;
  if (trial.decrease < step.predicted_decrease / 2 || dot(trial.point.g, step.s) >= 0) return 1;
  const double curvature = step.curvature();
  Search search{std::move(trial), 1};
  extend(*level_.evaluator, iterate, step.s, search,
         curvature > 0 ? std::min(kLongest, -step.slope / (2 * curvature)) : kLongest);
  trial = std::move(search.trial);
  return search.length;
}

// Whether the Hessian foretold the new gradient well enough to be kept.
bool TrustRegionLoop::predicts(const Iterate &from, const TaylorStep &step, const Iterate &to) const {
  if (settings_.hessian_reuse == 0) return false;
  Vector error(from.g.space());
  combine(1, to.g, -1, from.g, error);
  add_scaled(-1, step.product, error);
  return norm2(error) <= settings_.hessian_reuse * gradient_norm(to);
}

}  // namespace mlopt
