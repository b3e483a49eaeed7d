// Tells when f has no lower bound. Most such functions carry x away, and are known by going on falling along the
// ray from zero through x. On a slope without curvature, such as that of a net load on a body that nothing holds, x
// grows only until rounding in the gradient hides the slope, and every local test is then passed.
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

  double mark();
  bool falls_along_ray(double farthest) const;
  bool is_lowest_on_ray() const;
  [[noreturn]] void fail_unbounded() const;

  Objective &objective_;
  const StepEvaluator &evaluator_;
  const Iterate &iterate_;
  double first_size_;
  double first_f_;
  double lingering_gradient_ = kInfinity;
  std::vector<Mark> marks_;  // the latest iterate of each binary order of size, ascending
};

}  // namespace mlopt
