// The values of the options. The option table in src/api documents them.
#pragma once

#include "levels/hierarchy_settings.hpp"
#include "levels/levels.hpp"
#include "methods/lbfgs/lbfgs_settings.hpp"
#include "methods/trust_region/trust_region_settings.hpp"
#include "subproblem/subproblem_settings.hpp"

namespace mlopt {

enum class MethodKind { kAuto, kRmtr, kNewton, kLbfgs };
enum class GradientNorm { kEuclidean, kMaximum };
enum class Start { kAuto, kGiven, kCoarseToFine };

struct Settings {
  MethodKind method = MethodKind::kAuto;

  // If either gradient tolerance is positive, they are the test for convergence, and solution_rtol is not.
  double solution_rtol = 1e-6;
  double gradient_rtol = 0;
  double gradient_atol = 0;
  GradientNorm gradient_norm = GradientNorm::kEuclidean;

  Index max_iterations = 100000;
  Index max_evaluations = std::numeric_limits<Index>::max();
  double max_seconds = kInfinity;

  Start start = Start::kAuto;
  Interpolation start_interpolation = Interpolation::kCubic;

  int threads = 0;
  bool log = false;

  HierarchySettings hierarchy;
  SubproblemSettings subproblem;
  TrustRegionSettings trust_region;
  LbfgsSettings lbfgs;
};

}  // namespace mlopt
