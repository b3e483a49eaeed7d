// The matrix H + shift M on one level of a pencil, and conjugate gradients on it under a V-cycle.
#pragma once

#include "eigen/rqmg.hpp"
#include "linalg/composed_operators.hpp"
#include "subproblem/truncated_cg.hpp"

namespace mlopt {

// A Hessian's levels, and what is known so far of their lowest eigenpairs.
struct Spectrum {
  Spectrum(Hessian hessian, Coarsenings rules, int sweeps, IterationLimits iteration_limits)
      : pencil(std::move(hessian), std::move(rules), sweeps),
        limits(std::move(iteration_limits)),
        rqmg(pencil, limits) {}

  Pencil pencil;
  IterationLimits limits;
  Rqmg rqmg;
};

class ShiftedHessian {
 public:
  ShiftedHessian(Spectrum &spectrum, int depth, double shift);

  const Operator &matrix() const;
  // Minimizes g's + s'As/2, with the settings' own preconditioner and iteration limit replaced. A direction of
  // curvature that is not positive ends it, and is offered to RQMG.
  CgResult minimize(const Vector &g, CgSettings settings);

 private:
  void prepare();

  Spectrum &spectrum_;
  int depth_;
  double shift_;
  ShiftedOperator product_;  // of depth 0
  std::unique_ptr<MultigridCycle> cycle_;
  Vector witness_;  // a direction that shows, before any iteration, that A is not positive definite
};

}  // namespace mlopt
