// The options of the subproblem solvers and the curvature check.
#pragma once

namespace mlopt {

enum class SubproblemKind { kAuto, kTcg, kGltr, kMs, kMms };

struct SubproblemSettings {
  SubproblemKind kind = SubproblemKind::kAuto;
};

}  // namespace mlopt
