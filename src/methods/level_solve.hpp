// The loop around a method on one level: the tests for convergence and curvature, the limits and the reports.
#pragma once

#include "methods/method.hpp"

namespace mlopt {

// In the norm of the option gradient_norm, and of the projected gradient if there are bounds.
double gradient_size(const Settings &settings, const Objective &objective, const Iterate &iterate);

// The record of a point that no method has made.
IterationRecord record_of(Session &session, int level, const Iterate &iterate, Index iteration,
                          std::string_view kind);

// Sends a record to the log and, on the finest level, to the statistics, the monitor and the judge.
Verdict report(Session &session, const IterationRecord &record, const Iterate &iterate);

struct LevelTask {
  int level = 0;
  double gradient_target = 0;  // as in MethodContext
  double solution_target = 0;
  Index max_iterations = 0;
  bool checks_curvature = true;
};

// Goes on from a record that has been reported with this verdict. Returns if it converged and otherwise throws.
void solve_level(Session &session, const LevelTask &task, Iterate &iterate, IterationRecord record,
                 Verdict verdict);

}  // namespace mlopt
