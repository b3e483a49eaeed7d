// More and Sorensen's search for the multiplier, apart from the way in which its linear systems are solved.
//
// If A = H + multiplier M is positive semidefinite and A s = -g, no step in the region has a model value below
// -(s'As + multiplier radius^2) / 2, and a step p on the boundary exceeds that by (p - s)'A(p - s) / 2. The search
// ends when this gap is small for s scaled to the boundary or, in the hard case, for s plus a multiple of the
// lowest eigenvector.
#pragma once

#include "eigen/eigenpair.hpp"
#include "subproblem/subproblem.hpp"

namespace mlopt {

enum class LinearOutcome {
  kSolved,
  kIndefinite,
  kTooLong,     // abandoned, since s was already far outside the region
  kUnfinished,  // at the iteration limit
};

enum class Definiteness { kPositive, kNegative, kUnknown };

// The matrices H + multiplier M of one level.
class ShiftedSystem {
 public:
  virtual ~ShiftedSystem() = default;

  virtual const Operator &hessian() const = 0;
  // Null for the identity.
  virtual const Operator *norm() const = 0;
  // Solves A s = -g. On entry s is a guess.
  virtual LinearOutcome solve(double multiplier, const Vector &g, double radius, Vector &s) = 0;
  // v' inverse(A) v, for the latest multiplier.
  virtual double inverse_form(const Vector &v) = 0;
  // The lowest eigenpair, refined towards the tolerance as far as is possible now, or null if there is none yet.
  // Later calls update the same object.
  virtual const Eigenpair *lowest_pair(EigenTolerance tolerance) = 0;
  // Whether A is positive semidefinite, given the slack, for a multiplier that has been solved for.
  virtual Definiteness confirm(double multiplier, double slack) = 0;
};

struct SecularSettings {
  double tolerance = 0;     // of the step's length, relative to the radius
  bool secant = false;      // rather than Newton's method
  double lower = 0;         // a multiplier that is known not to be too large
  double ceiling = 0;       // one that is thought to be large enough
  double guess = 0;         // the first to try
  bool indefinite = false;  // whether H is known to be
};

// The step's `iterations` are the linear systems that it took.
Step secular_search(ShiftedSystem &system, const Vector &g, double radius, const SecularSettings &settings);

// Sets the predicted decrease and the norm from step.s, which is first pulled into the region if need be.
void evaluate_step(const Operator &hessian, const Operator *norm, const Vector &g, double radius, Step &step);

}  // namespace mlopt
