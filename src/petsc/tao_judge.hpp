// Reports each iteration to TAO's monitors, and lets its convergence test decide.
//
// Tolerances that the user has set, TAO's or ours, end the solve as soon as one is met. With none set, both TAO's
// default test and the core's estimate of the error in x must pass: TAO's alone depends on the scale of f and on
// the mesh. Where rounding keeps one of the two from passing, the other decides.
#pragma once

#include <petsctao.h>

#include "methods/report.hpp"
#include "methods/settings.hpp"
#include "objective/objective.hpp"
#include "petsc/handle.hpp"
#include "petsc/tao_problem.hpp"

namespace mlopt::petsc {

class TaoJudge {
 public:
  // Passes TAO's limits and tolerances on to the settings.
  TaoJudge(Tao tao, const TaoProblem &problem, bool own_tolerance_set, Settings &settings);

  // Thrown at an iterate whose gradient contradicts the held unknowns. The next solve continues the count.
  struct Restart : std::exception {};

  // Throws MLOPT_STOP_MONITOR if TAO gives a reason to stop that is not about the gradient.
  Verdict operator()(const IterationRecord &record, const Iterate &iterate);
  // For a solve that ended with this status.
  TaoConvergedReason reason(int status) const;

 private:
  double residual(const IterationRecord &record, const Iterate &iterate) const;
  TaoConvergedReason consult_tao(const IterationRecord &record, const Iterate &iterate);
  bool has_settled(const IterationRecord &record, const Vector &x);

  Tao tao_;
  const TaoProblem &problem_;
  Settings &settings_;
  bool own_tolerance_set_;
  bool tao_tolerance_set_;
  double step_ = 1;
  double best_gradient_ = kInfinity;
  Index earlier_iterations_ = 0;
};

}  // namespace mlopt::petsc
