// The options of RMTR and the basic trust-region method. The defaults are those of Gratton, Sartenaer and Toint.
#pragma once

namespace mlopt {

enum class CoarseModelKind { kGalerkin, kFirstOrder, kSecondOrder };
enum class RecursionForm { kV, kW, kWq, kFree };
enum class SmoothingKind { kDogleg, kShifted };
enum class RefusedRecursion { kTcg, kSmoothing };

struct TrustRegionSettings {
  double initial_radius = 0;  // 0 takes it from the problem
  double accept_ratio = 0.01;
  double expand_ratio = 0.95;
  double radius_shrink_limit = 0.05;
  double radius_keep_factor = 1;
  bool line_search = true;
  double hessian_reuse = 0.15;

  CoarseModelKind coarse_model = CoarseModelKind::kGalerkin;
  RecursionForm recursion = RecursionForm::kW;
  int recursion_count = 3;
  double recursion_threshold = 0.01;
  RefusedRecursion refused_recursion = RefusedRecursion::kTcg;
  double coarse_radius_rtol = 0.05;
  SmoothingKind smoothing = SmoothingKind::kDogleg;
  int smoothing_sweeps = 1;
  bool separate_radii = false;
};

}  // namespace mlopt
