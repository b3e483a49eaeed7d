// A direction can be so soft that the model of the Hessian cannot tell it from a null one, and its slope drowns in
// the gradient's norm. The gradient itself, at two points far apart, still tells where the minimizer lies on it.
#pragma once

#include "methods/line_search.hpp"

namespace mlopt {

class SoftMode {
 public:
  SoftMode(Objective &objective, StepEvaluator &evaluator) : objective_(objective), evaluator_(evaluator) {}

  // The minimizer along the direction, or its opposite, if that is surely about `tolerance` away or more.
  Search settle(const Iterate &from, Vector direction, double tolerance);

 private:
  Objective &objective_;
  StepEvaluator &evaluator_;
  double previous_length_ = kInfinity;
};

}  // namespace mlopt
