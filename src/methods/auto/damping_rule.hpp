// Chooses the damping of the Newton system, H + stiffness L + mass I, as a trust region chooses its multiplier.
//
// The Laplacian L damps rough changes and leaves smooth ones free, which is what an energy that is nonlinear in
// the gradient of x needs. It cannot make up for a negative zeroth-order term without stifling the rough changes,
// so beyond the Hessian's own stiffness the identity takes over.
#pragma once

#include "methods/local_model.hpp"

namespace mlopt {

class DampingRule {
 public:
  const Damping &damping() const { return damping_; }
  void reset() { damping_ = {}; }

  // The damped Hessian has d'Ad = curvature <= 0. `reach` is a plausible length for a step.
  void make_convex(const Matrix &hessian, const Vector &g, const Vector &d, double curvature, double reach);
  // The step s, with s'As = curvature, was taken to this length.
  void note_length(const Matrix &hessian, const Vector &s, double curvature, double length);
  // No length of the step lowered f, so the next should be more like the gradient.
  void distrust(const Matrix &hessian);
  // A whole step gained this share of what the damped model predicted.
  void relax(double ratio);

 private:
  void set_mass(double mass);

  Damping damping_;
  int short_steps_ = 0;  // in a row
  Damping negligible_;   // below this the damping is dropped
};

}  // namespace mlopt
