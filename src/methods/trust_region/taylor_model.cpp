#include "methods/trust_region/taylor_model.hpp"

#include "linalg/box.hpp"
#include "linalg/measures.hpp"

namespace mlopt {

void TaylorStep::scale_by(double length) {
  if (length == 1) return;
  predicted_decrease = -length * (slope + length * curvature() / 2);
  slope *= length;
  norm *= length;
  scale(length, s);
  scale(length, product);
}

void TaylorStep::minimize_along(double longest) {
  if (!s || !(slope < 0)) return;
  const bool interior = -slope < longest * curvature();
  if (interior) on_boundary = false;
  scale_by(interior ? -slope / curvature() : longest);
}

Vector TaylorModel::free_gradient() const {
  return limits != nullptr ? projected_gradient(*limits, zeros(at.g.space()), at.g) : clone(at.g);
}

Vector TaylorModel::free_unknowns() const { return free_mask(*limits, zeros(at.g.space()), at.g); }

TaylorStep TaylorModel::measured(Vector s, double known_norm) const {
  TaylorStep step;
  step.norm = std::isnan(known_norm) ? length_in(norm, s) : known_norm;
  if (!(step.norm > 0 && step.norm < kInfinity)) return {};
  step.product = Vector(s.space());
  step.slope = dot(at.g, s);
  step.predicted_decrease = -step.slope - hessian.product->apply_and_dot(s, step.product) / 2;
  step.s = std::move(s);
  return step;
}

void TaylorModel::rescale(TaylorStep &step, double radius, bool line_search) const {
  // A longer step would spoil the parts of the error that this one has just removed.
  constexpr double kLongest = 1.5;
  if (!step.s) return;
  const double room = limits != nullptr ? 1 : radius / step.norm;
  if (!hessian.entries_are_exact()) {
    step.minimize_along(room);
  } else if (line_search) {
    step.minimize_along(std::min(room, kLongest));
  }
}

TaylorStep TaylorModel::projected_search(TaylorStep from, const Vector &to) const {
  constexpr int kMaxTrials = 12;
  TaylorStep best;
  double best_decrease = from.predicted_decrease;
  double length = 1;
  for (int trial = 0; trial < kMaxTrials; ++trial, length /= 2) {
    Vector straight(to.space());
    from.s ? combine(1 - length, from.s, length, to, straight) : scale(length, to, straight);
    Vector bent = clone(straight);
    if (limits != nullptr) project(*limits, bent);
    add_scaled(-1, bent, straight);
    const bool is_bent = norm_inf(straight) > 0;

    TaylorStep step = measured(std::move(bent));
    const double before = step.slope;
    if (!from.s) step.minimize_along(1);
    const bool mostly_kept = step.slope <= before / 2;
    if (step.descends() && step.predicted_decrease > best_decrease) {
      best_decrease = step.predicted_decrease;
      best = std::move(step);
      if (mostly_kept) break;
    } else if (best.s) {
      break;
    }
    if (!is_bent) break;
  }
  return best.s ? std::move(best) : std::move(from);
}

bool HessianWatch::changed_to(const Hessian &hessian) {
  if (seen_.lock() == hessian.product) return false;
  seen_ = hessian.product;
  return true;
}

}  // namespace mlopt
