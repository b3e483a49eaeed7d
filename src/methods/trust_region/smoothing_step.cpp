#include "methods/trust_region/smoothing_step.hpp"

#include "linalg/box.hpp"
#include "linalg/measures.hpp"
#include "subproblem/truncated_cg.hpp"

namespace mlopt {
namespace {

// The model along one axis.
struct Axis {
  double slope;
  double curvature;
  double norm_weight;
  double lowest = -kInfinity;
  double highest = kInfinity;

  double decrease(double length) const { return -length * (slope + length * curvature / 2); }
  double best_length(double radius) const {
    if (!(norm_weight > 0)) return 0;
    const double reach = radius / std::sqrt(norm_weight);
    const double low = std::max(lowest, -reach);
    const double high = std::min(highest, reach);
    if (curvature > 0) return std::clamp(-slope / curvature, low, high);
    return decrease(low) > decrease(high) ? low : high;
  }
};

// `read` gives a vector's entry on the axis.
template <class Read>
Axis read_axis(const TaylorModel &model, const Vector &diagonal, const Vector &norm_diagonal, const Read &read) {
  Axis axis{read(model.at.g), read(diagonal), norm_diagonal ? read(norm_diagonal) : 1};
  if (model.limits != nullptr) {
    axis.lowest = read(model.limits->lower);
    axis.highest = read(model.limits->upper);
  }
  return axis;
}

// Where the Hessian nearly vanishes at a few unknowns, their moves make up all of a cycle's length, and the dogleg
// leaves nothing for the others. This step caps each move instead, at about the size that fills the region.
TaylorStep clipped(const TaylorModel &model, const Vector &s, double radius) {
  constexpr int kCapUpdates = 4;
  const Space &space = s.space();
  Vector capped = filled(space, 1);
  double cap = 1;
  double norm = length_in(model.norm, capped);
  for (int update = 0; update < kCapUpdates && norm > 0; ++update) {
    cap *= radius / norm;
    copy(s, capped);
    project({filled(space, -cap), filled(space, cap)}, capped);
    norm = length_in(model.norm, capped);
  }
  TaylorStep step = model.measured(std::move(capped), norm);
  if (step.s) step.minimize_along(std::min(1.0, radius / norm));
  return step;
}

}  // namespace

TaylorStep SmoothingStep::step(const TaylorModel &model, double radius) {
  const Space &space = model.at.g.space();
  if (watch_.changed_to(model.hessian)) {
    diagonal_ = model.hessian.entries->diagonal();
    norm_diagonal_ = model.norm != nullptr ? model.norm->diagonal() : Vector();
    has_concave_axis_ = min_entry(diagonal_) <= 0;
  }
  cycles_ = 0;
  const AxisStep cauchy = cauchy_step(model, radius);
  Vector s = cycled(model, *model.hessian.entries, cauchy, radius);

  TaylorStep step;
  if (const double norm = length_in(model.norm, s); norm <= radius) {
    step = model.measured(std::move(s), norm);
  } else {
    if (settings_.smoothing == SmoothingKind::kShifted) {
      step = shifted(model, cauchy, norm, radius);
    } else {
      TaylorStep even = clipped(model, s, radius);
      step = dogleg(model, cauchy, std::move(s), radius);
      if (even.predicted_decrease > step.predicted_decrease) step = std::move(even);
    }
    step.on_boundary = true;
  }
  model.rescale(step, radius, settings_.line_search);

  const AxisStep concave = has_concave_axis_ ? concave_step(model, radius) : AxisStep{};
  const AxisStep &axis = concave.decrease > cauchy.decrease ? concave : cauchy;
  if (axis.decrease > 0 && !(step.predicted_decrease >= axis.decrease)) {
    TaylorStep single = model.measured(axis_vector(space, axis.index, axis.length));
    single.on_boundary = single.norm > 0.99 * radius;
    if (!single.descends()) single.minimize_along(1);
    if (!(step.predicted_decrease >= single.predicted_decrease)) step = std::move(single);
  }
  step.kind = "smooth";
  step.iterations = cycles_;
  return step;
}

SmoothingStep::AxisStep SmoothingStep::along_axis(const TaylorModel &model, Index index, double radius) const {
  if (index < 0) return {};
  const Axis axis = read_axis(model, diagonal_, norm_diagonal_, [&](const Vector &v) { return entry(v, index); });
  const double length = axis.best_length(radius);
  return {index, length, axis.decrease(length)};
}

SmoothingStep::AxisStep SmoothingStep::cauchy_step(const TaylorModel &model, double radius) const {
  const Vector &g = model.at.g;
  const Box *limits = model.limits;
  const auto steepness = [&](Index i) {
    const bool blocked = limits != nullptr && (g[i] > 0 ? limits->lower[i] : limits->upper[i]) == 0;
    return blocked ? 0 : std::abs(g[i]);
  };
  return along_axis(model, g.space().peak(steepness).index, radius);
}

SmoothingStep::AxisStep SmoothingStep::concave_step(const TaylorModel &model, double radius) const {
  const auto gain = [&](Index i) {
    if (diagonal_[i] > 0) return -kInfinity;
    const Axis axis = read_axis(model, diagonal_, norm_diagonal_, [&](const Vector &v) { return v[i]; });
    return axis.decrease(axis.best_length(radius));
  };
  return along_axis(model, diagonal_.space().peak(gain).index, radius);
}

Vector SmoothingStep::cycled(const TaylorModel &model, const Matrix &matrix, const AxisStep &start, double radius) {
  const Space &space = model.at.g.space();
  Vector downhill(space);
  scale(-1, model.at.g, downhill);
  // A start on a concave axis lies on the boundary already, and would leave the cycles no room.
  const bool starts_on_axis = start.index >= 0 && entry(diagonal_, start.index) > 0;
  Vector s = axis_vector(space, start.index, starts_on_axis ? start.length : 0);
  for (int cycle = 0; cycle < settings_.smoothing_sweeps; ++cycle) {
    if (cycle > 0 && !(length_in(model.norm, s) < radius)) break;
    matrix.smooth(downhill, s, Sweep::kBackward, model.limits);
    ++cycles_;
  }
  return s;
}

// The model never rises along a cycle, so on the segment from the Cauchy step to the cycles' end it is lowest near
// that end, and within the region it is lowest where the segment leaves.
TaylorStep SmoothingStep::dogleg(const TaylorModel &model, const AxisStep &start, Vector end, double radius) const {
  if (start.index < 0 || !all_finite(end)) return {};
  const Vector corner = axis_vector(end.space(), start.index, start.length);
  Vector &leg = end;
  add_scaled(-1, corner, leg);
  const double leg_size = norm_inf(leg);
  if (leg_size == 0) return {};
  scale(1 / leg_size, leg);

  const Vector image = weighted(model.norm, leg);
  const double corner_weight = norm_diagonal_ ? entry(norm_diagonal_, start.index) : 1;
  const double corner_squared = std::min(start.length * start.length * corner_weight, radius * radius);
  const double length = distance_to_boundary(corner_squared, dot(corner, image), dot(leg, image), radius);
  combine(1, corner, std::min(length, leg_size), leg, leg);
  return model.measured(std::move(leg));
}

// Cycles on H + shift M, with the shift raised until the step fits. The step's length goes roughly as
// 1 / (curvature + shift), which gives each next shift.
TaylorStep SmoothingStep::shifted(const TaylorModel &model, const AxisStep &start, double norm, double radius) {
  constexpr int kMaxShifts = 10;
  constexpr double kAim = 0.8;
  const Matrix &hessian = *model.hessian.entries;
  const std::unique_ptr<Matrix> identity = model.norm == nullptr ? hessian.identity() : nullptr;
  const Matrix &metric = identity ? *identity : *model.norm;

  Vector scaled_g = model.limits != nullptr ? model.free_gradient() : clone(model.at.g);
  const double g_norm = norm2(scaled_g) / std::sqrt(norm_diagonal_ ? max_entry(norm_diagonal_) : 1);
  double shift = 0;
  Vector s;
  for (int attempt = 0; attempt < kMaxShifts; ++attempt) {
    shift = std::max(1.5 * shift, shift + g_norm / (kAim * radius) - (norm < kInfinity ? g_norm / norm : 0));
    s = cycled(model, *hessian.plus(shift, metric), AxisStep{}, radius);
    norm = length_in(model.norm, s);
    if (norm <= radius) return model.measured(std::move(s), norm);
  }
  return dogleg(model, start, std::move(s), radius);
}

}  // namespace mlopt
