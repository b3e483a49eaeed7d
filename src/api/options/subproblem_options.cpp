// The options of the subproblem solvers and the curvature check.
#include "api/options/option.hpp"

namespace mlopt {

Options subproblem_options() {
  return {
      word_option("subproblem", MLOPT_SETTING(subproblem.kind),
                  {{"auto", SubproblemKind::kAuto},
                   {"tcg", SubproblemKind::kTcg},
                   {"gltr", SubproblemKind::kGltr},
                   {"ms", SubproblemKind::kMs},
                   {"mms", SubproblemKind::kMms}},
                  "The solver of the trust-region subproblem: truncated CG, GLTR, More-Sorensen, or multilevel "
                  "More-Sorensen."),
  };
}

}  // namespace mlopt
