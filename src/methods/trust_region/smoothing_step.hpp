// Smoothing as a trust-region step: sequential coordinate minimization of the model.
//
// The cycles start from the model's minimizer along the axis of the largest gradient entry, which gives the Cauchy
// decrease. They skip each axis whose curvature is not positive. The best step to the boundary along one of those
// is taken instead if it gains more.
#pragma once

#include "methods/trust_region/taylor_model.hpp"
#include "methods/trust_region/trust_region_settings.hpp"

namespace mlopt {

// The model's Hessian must have entries.
class SmoothingStep final : public StepRule {
 public:
  explicit SmoothingStep(const TrustRegionSettings &settings) : settings_(settings) {}
  TaylorStep step(const TaylorModel &model, double radius) override;

 private:
  struct AxisStep {
    Index index = -1;
    double length = 0;  // signed
    double decrease = 0;
  };

  AxisStep along_axis(const TaylorModel &model, Index index, double radius) const;
  AxisStep cauchy_step(const TaylorModel &model, double radius) const;
  AxisStep concave_step(const TaylorModel &model, double radius) const;
  Vector cycled(const TaylorModel &model, const Matrix &matrix, const AxisStep &start, double radius);
  TaylorStep dogleg(const TaylorModel &model, const AxisStep &start, Vector end, double radius) const;
  TaylorStep shifted(const TaylorModel &model, const AxisStep &start, double norm, double radius);

  const TrustRegionSettings &settings_;
  HessianWatch watch_;
  Vector diagonal_;
  Vector norm_diagonal_;  // empty for the Euclidean norm
  bool has_concave_axis_ = false;
  int cycles_ = 0;  // in the current step
};

}  // namespace mlopt
