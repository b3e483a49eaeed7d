// The options that choose a Galerkin hierarchy.
#pragma once

namespace mlopt {

enum class CoarseningKind { kAuto, kGeometric, kAlgebraic };

struct HierarchySettings {
  CoarseningKind coarsening = CoarseningKind::kAuto;
};

}  // namespace mlopt
