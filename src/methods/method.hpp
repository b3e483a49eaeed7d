// A minimization method on one level. The driver in level_solve.cpp owns the loop around it: the test for
// convergence, the curvature check, the limits, the log, the monitor and the coarse-to-fine start.
#pragma once

#include <memory>
#include <optional>

#include "methods/session.hpp"
#include "methods/step_evaluator.hpp"
#include "smoothers/multigrid_cycle.hpp"

namespace mlopt {

class LocalModel;

// What the driver gives a method. All of it outlives the method.
struct MethodContext {
  Session &session;
  int level;  // 0, or a coarser one during the coarse-to-fine start
  Objective &objective;
  StepEvaluator &evaluator;  // of that objective
  // The gradient tolerance on this level, in the norm of the option gradient_norm, or 0 if there is none.
  double gradient_target;
  // The error in x that is aimed at, relative to its size, or 0 if the gradient is the test.
  double solution_target;
};

enum class Outcome {
  kMoved,     // the iterate has changed, and f has not risen beyond rounding
  kRejected,  // it has not, but the next call will try something else, such as a smaller radius
  kStalled,   // it has not, and the method has nothing left to try
};

class Method {
 public:
  virtual ~Method() = default;

  // One iteration. Fills in the record's radius, ratio, inner_iterations and kind. The driver calls it only while
  // the (projected) gradient is not zero. An exception must leave the iterate as it was, or at a better point.
  virtual Outcome advance(Iterate &iterate, IterationRecord &record) = 0;
  // The driver has moved the iterate, off a saddle: forget the Hessian, the radius and any history.
  virtual void restart() = 0;

  virtual bool uses_hessian() const { return true; }
  // A positive definite preconditioner for the driver's tests, where the Hessian has no entries.
  virtual const Operator *approximate_inverse() const { return nullptr; }
  // A model that the method keeps, for the driver to use instead of building one.
  virtual LocalModel *local_model() { return nullptr; }
};

}  // namespace mlopt
