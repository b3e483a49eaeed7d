// The limits on a solve's evaluations and time.
#pragma once

#include "linalg/space.hpp"

namespace mlopt {

class Budget {
 public:
  Budget(Index max_evaluations, double max_seconds);

  // Each throws its MLOPT_STOP_ status once the limit is reached. The processes of the space agree on it.
  void check_time(const Space &space) const;
  // Only the finest level's evaluations count.
  void spend_evaluation(const Space &space);

  double seconds() const;

 private:
  Index max_evaluations_;
  double max_seconds_;
  double origin_;
  Index evaluations_ = 0;
};

}  // namespace mlopt
