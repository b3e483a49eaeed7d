// The options that choose a Galerkin hierarchy.
#include "api/options/option.hpp"

namespace mlopt {

Options hierarchy_options() {
  return {
      word_option("coarsening", MLOPT_SETTING(hierarchy.coarsening),
                  {{"auto", CoarseningKind::kAuto},
                   {"geometric", CoarseningKind::kGeometric},
                   {"algebraic", CoarseningKind::kAlgebraic}},
                  "Where the Hessian's coarse levels come from: the grid or the given prolongations, or the "
                  "Hessian's own entries."),
  };
}

}  // namespace mlopt
