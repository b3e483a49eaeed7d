// Reports each iteration to TAO's monitors, and lets its convergence test decide.
//
// Tolerances that the user has set, TAO's or ours, end the solve as soon as one is met. With none set, both TAO's
// default test and the core's estimate of the error in x must pass: TAO's alone depends on the scale of f and on
// the mesh.
#pragma once

#include <petsctao.h>

#include "methods/report.hpp"
#include "methods/settings.hpp"
#include "objective/objective.hpp"
#include "petsc/handle.hpp"

namespace mlopt::petsc {

class TaoJudge {
 public:
  // Passes TAO's limits and tolerances on to the settings. `bounds` may be null.
  TaoJudge(Tao tao, const Box *bounds, bool own_tolerance_set, Settings &settings);

  // Throws MLOPT_STOP_MONITOR if TAO gives a reason to stop that is not about the gradient.
  Verdict operator()(const IterationRecord &record, const Iterate &iterate);
  // For a solve that ended with this status.
  TaoConvergedReason reason(int status) const;

 private:
  double residual(const IterationRecord &record, const Iterate &iterate) const;

  Tao tao_;
  const Box *bounds_;
  const Settings &settings_;
  bool own_tolerance_set_;
  bool tao_tolerance_set_;
  double step_ = 1;
};

}  // namespace mlopt::petsc
