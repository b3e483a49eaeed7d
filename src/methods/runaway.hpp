// Tells a minimizer from the end of a slope without curvature, such as that of a net load on a body that nothing
// holds. There x grows until rounding in the gradient hides the slope, and every local test is then passed.
#pragma once

#include <vector>

#include "objective/objective.hpp"

namespace mlopt {

class Runaway {
 public:
  // To be called for each iterate, with its maximum norm.
  void note(double norm, double f);
  // For the latest iterate, which seems stationary. Throws MLOPT_STOP_UNBOUNDED if rounding alone makes it so.
  void check(Objective &objective, const Iterate &iterate, double noise_of_f) const;

 private:
  struct Mark {
    double norm;
    double f;
  };
  std::vector<Mark> marks_;  // the latest iterate of each binary order of size, ascending
};

}  // namespace mlopt
