// The options of the subproblem solvers and the curvature check.
#include "api/options/option.hpp"

namespace mlopt {
namespace {

// With levels, rmtr has a More-Sorensen solver of its own, on the coarsest.
bool solves_subproblems(const Settings & /*settings*/, const Statistics &ran) {
  return ran.method == "newton" || (ran.method == "rmtr" && (ran.subproblem != "ms" || ran.coarsening == "none"));
}

bool uses_mms(const Settings &settings, const Statistics &ran) {
  return solves_subproblems(settings, ran) &&
         (settings.subproblem.kind == SubproblemKind::kMms || ran.subproblem == "mms");
}

constexpr Condition kSubproblems{"a step alone, method=newton, or method=rmtr on one level", solves_subproblems};
constexpr Condition kMms{"subproblem=mms", uses_mms};

}  // namespace

Options subproblem_options() {
  return {
      word_option("subproblem", MLOPT_SETTING(subproblem.kind),
                  {{"auto", SubproblemKind::kAuto},
                   {"tcg", SubproblemKind::kTcg},
                   {"gltr", SubproblemKind::kGltr},
                   {"ms", SubproblemKind::kMs},
                   {"mms", SubproblemKind::kMms}},
                  "The solver of the trust-region subproblem: truncated CG, GLTR, More-Sorensen, or multilevel "
                  "More-Sorensen. Naming one makes method=auto run newton.")
          .needing(kSubproblems),
      real_option("subproblem_rtol", MLOPT_SETTING(subproblem.rtol), closed(0, 0.5),
                  "How far the multiplier's step may miss the radius, relatively, under gltr, ms and mms. The "
                  "model value's error is about its square. 0 means 0.1 in a minimization and 1e-6 for a step "
                  "alone.")
          .needing(kSubproblems),
      integer_option("subproblem_max_iterations", MLOPT_SETTING(subproblem.max_iterations), 1, 10000000,
                     "The most iterations of one Krylov solve of a subproblem, or of one eigenvalue search."),
      word_option("mms_variant", MLOPT_SETTING(subproblem.mms_variant),
                  {{"secant", MmsVariant::kSecant}, {"newton", MmsVariant::kNewton}, {"naive", MmsVariant::kNaive}},
                  "How mms finds the multiplier: from coarse to fine by the secant or Newton's method, or by the "
                  "secant method on the finest level only.")
          .needing(kMms),
      integer_option("mms_sweeps", MLOPT_SETTING(subproblem.mms_sweeps), 1, 100,
                     "The smoothing sweeps of mms before and after each coarse correction.")
          .needing(kMms),
      word_option("curvature_check", MLOPT_SETTING(subproblem.curvature_check),
                  {{"cheap", CurvatureCheck::kCheap},
                   {"thorough", CurvatureCheck::kThorough},
                   {"off", CurvatureCheck::kOff}},
                  "The search for negative curvature before convergence is reported: usually a few cycles at most, "
                  "the smallest eigenvalue in full, or none."),
  };
}

}  // namespace mlopt
