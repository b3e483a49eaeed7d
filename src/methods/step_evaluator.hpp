// Measures what a trial step gains. Near a solution, differences of f drown in rounding long before g does, so a
// decrease below the noise of f is taken from the gradients instead: f(x) - f(x + s) = -(g(x) + g(x + s))'s / 2,
// up to third order in s.
#pragma once

#include "objective/objective.hpp"

namespace mlopt {

struct Trial {
  Iterate point;
  // -infinity if f or g is undefined at the point. Otherwise point.g is set whenever this is positive.
  double decrease = -kInfinity;
  double step_norm = 0;  // |point.x - x|_inf; 0 if the step is too short to change x, and then so is the decrease
  bool judged_by_gradient = false;

  bool defined() const { return decrease > -kInfinity; }
};

class StepEvaluator {
 public:
  explicit StepEvaluator(Objective &objective) : objective_(objective) {}

  // Evaluates x + length * s, projected onto the objective's bounds. Throws MLOPT_STOP_NO_PROGRESS once the values
  // of f have shown that the gradient is wrong.
  Trial evaluate(const Iterate &from, const Vector &s, double length = 1, bool always_gradient = false);
  // Moves the iterate to a trial point whose decrease is positive.
  void accept(Trial &&trial, Iterate &iterate);
  // Throws the same if the iterate is a zero of the gradient that the values of f contradict.
  void confirm(const Iterate &iterate);

  // The maximum norm of the latest accepted step.
  double last_step_norm() const { return last_step_norm_; }
  // Whether a trial point since the last accepted one was outside the domain.
  bool met_domain_edge() const { return met_domain_edge_; }
  // The rounding error that differences of f are thought to have near this value.
  double noise(double f) const;

 private:
  void judge(const Iterate &from, Trial &trial);
  void examine(const Iterate &from, const Trial &trial, double decrease_by_gradient);
  void check_slope(const Iterate &from, const Vector &step, double decrease) const;

  Objective &objective_;
  Vector suspect_step_;  // the way back over the latest step that f could judge, if f and g disagreed about it
  double suspect_decrease_ = 0;
  double measured_noise_ = 0;
  double lowest_f_ = kInfinity;
  double largest_f_ = 0;  // in magnitude
  double last_step_norm_ = kNotANumber;
  int rejections_ = 0;
  int examinations_ = 0;
  bool met_domain_edge_ = false;
};

}  // namespace mlopt
