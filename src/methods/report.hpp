// What a solve tells its caller: a record of each iteration, and the figures of the whole.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "objective/objective.hpp"

namespace mlopt {

// Feeds both the log and the monitor. A figure that the method does not have is NaN.
struct IterationRecord {
  int level = 0;
  Index iteration = 0;
  double f = 0;
  double gradient_norm = 0;  // of the projected gradient if there are bounds
  double step_norm = kNotANumber;
  double radius = kNotANumber;
  double ratio = kNotANumber;           // the actual decrease over the predicted one
  double expected_error = kNotANumber;  // of x after this step, in the maximum norm
  int inner_iterations = 0;
  std::string_view kind;  // a word for the step, such as "smooth" or "newton"
};

// The counts by level are in the Workspace.
struct Statistics {
  int status = 0;
  Index iterations = 0;
  Index inner_iterations = 0;
  Index rejected_steps = 0;
  Index saddle_escapes = 0;
  Index active_bounds = 0;
  double objective = kNotANumber;
  double gradient_norm = kNotANumber;
  double initial_gradient_norm = kNotANumber;
  double error_estimate = kNotANumber;  // relative to the size of x
  double seconds = 0;
  double callback_seconds = 0;

  double multiplier = kNotANumber;
  double model_value = kNotANumber;
  double multiplier_updates = 0;  // each weighted by its level's share of n
  double smallest_eigenvalue = kNotANumber;
  double eigen_residual = kNotANumber;

  std::string method;
  std::string subproblem;
  std::string hessian_source;
  std::string coarsening;
  std::string start;
  bool used_lbfgs = false;  // even if another method then took over
};

// What a caller with its own test for convergence says about an iterate.
enum class Verdict { kOwnTest, kConverged, kGoOn };

// Any of these may be empty. The monitor stops a solve by throwing a Failure.
struct Observers {
  std::function<void(const std::string &line)> log;
  std::function<void(const IterationRecord &record, const Vector &x)> monitor;
  // Called after the monitor. The curvature check follows kConverged, and a zero gradient overrules kGoOn.
  std::function<Verdict(const IterationRecord &record, const Iterate &iterate)> judge;
};

}  // namespace mlopt
