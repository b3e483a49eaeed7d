// Tells when f has no lower bound. Such a function carries x away, and goes on falling along the way that x has
// come for as far as rounding lets f be trusted. On a slope without curvature, such as that of a net load on a body
// that nothing holds, x may also leap to where rounding hides the slope, and every local test is then passed.
#pragma once

#include "methods/report.hpp"
#include "methods/step_evaluator.hpp"

namespace mlopt {

// Each check throws MLOPT_STOP_UNBOUNDED or does nothing.
class Unboundedness {
 public:
  // It follows the iterate, which is now at the start.
  Unboundedness(Objective &objective, const StepEvaluator &evaluator, const Iterate &iterate);

  // For each iterate from which the solve is to go on.
  void check_progress(const IterationRecord &record);
  // For an iterate that seems stationary.
  void check_stationary();
  // For an iterate from which no step makes progress.
  void check_stalled();

 private:
  struct Mark {
    double norm;
    double f;
  };

  bool is_far_out() const;
  bool has_plunged(double f) const;
  double mark();
  void examine();
  void stop_at_bounds(Vector &way) const;
  bool falls_along(Vector way, double gain) const;
  double trusted_multiple(const Vector &way, double gain) const;
  bool is_lowest_on_ray() const;
  [[noreturn]] void fail_unbounded() const;

  Objective &objective_;
  const StepEvaluator &evaluator_;
  const Iterate &iterate_;
  double first_size_;  // or 1, if that is more
  double first_f_;
  Iterate examined_;  // the iterate at the latest examination, without its gradient
  double size_to_examine_ = 0;
  struct {
    Index iteration;
    double size = 0;
    double gradient_norm = kInfinity;
  } review_;                 // the next one's iteration, and the latest one's figures
  std::vector<Mark> marks_;  // the latest iterate of each binary order of size, ascending
};

}  // namespace mlopt
