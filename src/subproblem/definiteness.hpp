// Whether H + shift I is positive semidefinite, without a factorization, and from that the smallest eigenvalue.
//
// While conjugate gradients meet only positive curvature, their residual polynomial is at least 1 in magnitude on
// the negative axis. So the residual cannot fall below the right side's component along a negative direction, and
// convergence from a random right side shows definiteness with high probability.
#pragma once

#include "subproblem/secular_search.hpp"
#include "subproblem/shifted_hessian.hpp"

namespace mlopt {

// The relative residual at which a negative direction has been missed with a probability below 1e-4.
inline double convincing_residual(const Space &space) {
  return 1e-4 / std::sqrt(static_cast<double>(space.global_size()));
}

// To rounding. After kNegative, RQMG's pair has a value below -shift.
Definiteness test_definiteness(Spectrum &spectrum, double shift);

// RQMG's pair, once a test has found nothing below its value by more than the tolerance. If that could not be
// reached, `converged` is false.
Eigenpair verified_lowest_pair(Spectrum &spectrum, double relative_tolerance);

}  // namespace mlopt
