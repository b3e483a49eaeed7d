// The quadratic model g's + s'Hs/2 at an iterate of one level, and the steps that are measured against it.
#pragma once

#include <memory>
#include <string_view>

#include "subproblem/subproblem.hpp"

namespace mlopt {

// An empty `s` is no step at all.
struct TaylorStep : Step {
  Vector product;    // H s
  double slope = 0;  // g's
  std::string_view kind;

  // s'Hs, or what takes its place if a coarse model made the prediction.
  double curvature() const { return -2 * (predicted_decrease + slope); }
  bool descends() const { return s && predicted_decrease > 0 && predicted_decrease < kInfinity; }
  void scale_by(double length);
  // Scales to the model's minimizer along s, but by at most `longest`.
  void minimize_along(double longest);
};

struct TaylorModel {
  const Iterate &at;
  const Hessian &hessian;
  const Matrix *norm = nullptr;  // M of the level's norm sqrt(s'Ms); null for the Euclidean one
  const Box *limits = nullptr;   // on the step, if there are bounds

  // The gradient, without the entries that push an unknown against its bound.
  Vector free_gradient() const;
  // 0 for those unknowns and 1 for the others. There must be limits.
  Vector free_unknowns() const;

  // Costs a product with the true Hessian.
  TaylorStep measured(Vector s, double known_norm = kNotANumber) const;
  // Scales a smoothing or recursive step towards the model's minimizer along it. If the entries that gave the step
  // only approximate the Hessian, that is needed. Otherwise it is a `line_search` that costs nothing.
  void rescale(TaylorStep &step, double radius, bool line_search) const;
  // The best step that a backtracking search finds on the projection of the path from `from` to `to`. A `from`
  // with no step is the origin. Returns `from` if the search finds no better one.
  TaylorStep projected_search(TaylorStep from, const Vector &to) const;
};

// A way to choose a step within the radius and the limits.
class StepRule {
 public:
  virtual ~StepRule() = default;
  virtual TaylorStep step(const TaylorModel &model, double radius) = 0;
};

// Tells when work that depends on a Hessian must be redone, without keeping the Hessian alive.
class HessianWatch {
 public:
  bool changed_to(const Hessian &hessian);

 private:
  std::weak_ptr<const Operator> seen_;
};

}  // namespace mlopt
