#include "methods/stopping/saddle_search.hpp"

#include "linalg/box.hpp"
#include "objective/line_probe.hpp"

namespace mlopt {
namespace {

// A trace of every other direction lets the next steps leave all the saddles at once, not one at a time. The
// curvature check does that itself only for those that show on the diagonal.
void break_symmetry(LocalModel &model, Index escapes, Vector &direction) {
  Vector mixed = random_vector(direction.space(), 7 + escapes);
  if (model.mask() != nullptr) multiply_entries(*model.mask(), mixed, mixed);
  combine(1, direction, 1e-4 * norm2(direction) / norm2(mixed), mixed, mixed);
  Vector image(direction.space());
  const Operator &hessian = *model.system().product;
  const double curvature = hessian.apply_and_dot(direction, image);
  if (curvature < 0 && hessian.apply_and_dot(mixed, image) < 0.9 * curvature) direction = std::move(mixed);
}

Search search_either_way(StepEvaluator &evaluator, const Iterate &from, Vector &direction) {
  constexpr int kFineShortenings = 14;
  constexpr int kMaxShortenings = 30;
  const double size = norm_inf(from.x);
  const double downhill = dot(from.g, direction) > 0 ? -1 : 1;
  scale(downhill * std::max(size, 1.0) / norm_inf(direction), direction);
  double length = 1;
  // An x near zero does not tell the problem's scale, which may be far below 1.
  const double shortest = 1e-8 * std::min(size, 1.0);
  for (int k = 0; k < kMaxShortenings && length >= shortest; length /= ++k < kFineShortenings ? 4 : 32) {
    for (int side = 0; side < 2; ++side) {
      Search search{evaluator.evaluate(from, direction, length), length};
      if (search.trial.decrease > 0) {
        if (k == 0) extend(evaluator, from, direction, search);
        return search;
      }
      scale(-1, direction);
    }
  }
  return {};
}

}  // namespace

Search leave_saddle(StepEvaluator &evaluator, const Iterate &from, LocalModel &model, Vector direction,
                    Index escapes) {
  break_symmetry(model, escapes, direction);
  return search_either_way(evaluator, from, direction);
}

Search cross_flat(StepEvaluator &evaluator, Objective &objective, const Iterate &from, Vector direction,
                  double tolerance) {
  const double length = norm_inf(direction);
  if (!std::isnormal(length)) return {};
  scale(tolerance / length, direction);
  Search search{evaluator.evaluate(from, direction, 1, true), 1};
  if (!(search.trial.decrease > 0 && dot_difference(search.trial.point.g, search.trial.point.x, from.x) < 0))
    return {};
  // Rounding in the gradient can slope all the way along a null vector.
  if (projected_gradient_norm(objective.bounds(), from.x, from.g) <= 100 * gradient_noise(objective, from))
    return {};
  extend(evaluator, from, direction, search, 0x1p60);
  return search;
}

Search leave_level_point(StepEvaluator &evaluator, const Iterate &from) {
  constexpr double kShare = 1e-3;
  const Space &space = from.x.space();
  const double size = norm_inf(from.x);
  Vector direction = random_vector(space, 8);
  add_scaled(2, filled(space, 1), direction);
  for (const double factor : {kShare * (size > 0 ? size : 1), -1.0}) {
    scale(factor, direction);
    Search search{evaluator.evaluate(from, direction), 1};
    if (search.trial.decrease > 0 && !search.trial.judged_by_gradient) {
      extend(evaluator, from, direction, search);
      return search;
    }
  }
  return {};
}

}  // namespace mlopt
