// Rayleigh quotient minimization by multigrid (RQMG). Each level starts from the minimizer of the level below.
// It then minimizes the quotient over a few directions, each a V-cycle of H - shift M on the residual, for a shift
// just below the quotient. A pencil without a hierarchy is left to the Lanczos method.
//
// A descent can end at an eigenvalue that is not the smallest, such as when no coarse level sees the lowest
// eigenvector. A caller that finds a lower direction offers it, and refines again.
#pragma once

#include <vector>

#include "eigen/pencil.hpp"

namespace mlopt {

class Rqmg {
 public:
  Rqmg(Pencil &pencil, IterationLimits limits)
      : pencil_(pencil), limits_(std::move(limits)), pairs_(kMaxLevels + 1) {}

  // Goes on from this depth's latest pair. The result lasts as long as this object, and follows later calls.
  const Eigenpair &refine(int depth, EigenTolerance tolerance);
  // The pair so far, or null.
  const Eigenpair *latest(int depth) const { return pairs_[depth].vector ? &pairs_[depth] : nullptr; }
  // The next refinement takes this direction into account.
  void offer(int depth, Vector direction);
  // Moves the pencil to its next coarsening rule.
  void use_next_rule(double shift);
  // At depth 0.
  int iterations() const { return iterations_; }

 private:
  class Descent;

  Vector start(int depth);

  Pencil &pencil_;
  IterationLimits limits_;
  std::vector<Eigenpair> pairs_;
  int iterations_ = 0;
};

}  // namespace mlopt
