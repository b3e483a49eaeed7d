// The options of the subproblem solvers and the curvature check.
#pragma once

namespace mlopt {

enum class SubproblemKind { kAuto, kTcg, kGltr, kMs, kMms };
enum class MmsVariant { kSecant, kNewton, kNaive };
enum class CurvatureCheck { kCheap, kThorough, kOff };

struct SubproblemSettings {
  SubproblemKind kind = SubproblemKind::kAuto;
  MmsVariant mms_variant = MmsVariant::kSecant;
  int mms_sweeps = 1;
  double rtol = 0;              // of the step's length; 0 is 0.1 in a minimization and 1e-6 for a step alone
  int max_iterations = 100000;  // of one Krylov or eigenvalue iteration
  CurvatureCheck curvature_check = CurvatureCheck::kCheap;
};

}  // namespace mlopt
