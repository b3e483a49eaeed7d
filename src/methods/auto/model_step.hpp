// An approximate minimizer of the local model, and how closely to solve for it.
#pragma once

#include "methods/local_model.hpp"

namespace mlopt {

// Reaching any one of these is enough.
struct StepAccuracy {
  double forcing = 0;   // the error in the energy norm, relative to the step
  double residual = 0;  // in the 2-norm
  double error = 0;     // in the maximum norm, relative to the size of x + s
  double x_size = 0;
  int iterations = 0;
  bool adapts = true;  // whether a slow cycle is to be changed
};

struct ModelStep {
  Vector s;
  Vector residual;  // -(g + A s)
  double predicted_decrease = 0;
  double error = kInfinity;  // the estimated maximum norm of what s lacks
  int iterations = 0;
  // If the model is not convex, in place of all the above: a direction d, and d'Ad <= 0.
  Vector negative_direction;
  double curvature = 0;
};

// On the model's free unknowns.
ModelStep newton_step(LocalModel &model, const Vector &x, const Vector &g, const StepAccuracy &accuracy);

}  // namespace mlopt
