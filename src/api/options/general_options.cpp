// The options that every method shares.
#include "api/options/option.hpp"

namespace mlopt {
namespace {

constexpr Condition kNoGradientTolerance{"gradient_rtol and gradient_atol to be 0",
                                         [](const Settings &settings, const Statistics &) {
                                           return settings.gradient_rtol == 0 && settings.gradient_atol == 0;
                                         }};
constexpr Condition kCoarseToFine{"the coarse-to-fine start", [](const Settings &, const Statistics &ran) {
                                    return ran.start == "coarse_to_fine";
                                  }};

}  // namespace

Options general_options() {
  constexpr Index kMaxThreads = 1024;
  return {
      word_option("method", MLOPT_SETTING(method),
                  {{"auto", MethodKind::kAuto},
                   {"rmtr", MethodKind::kRmtr},
                   {"newton", MethodKind::kNewton},
                   {"lbfgs", MethodKind::kLbfgs}},
                  "The method: the fastest for what was supplied, the recursive multilevel trust region, the "
                  "single-level trust region, or L-BFGS."),
      real_option("solution_rtol", MLOPT_SETTING(solution_rtol), between(0, 1),
                  "Converged once the estimated error of x is below this share of its size.")
          .needing(kNoGradientTolerance),
      real_option("gradient_rtol", MLOPT_SETTING(gradient_rtol), at_least(0),
                  "If positive, converged once |g| <= gradient_rtol * |g(x0)|."),
      real_option("gradient_atol", MLOPT_SETTING(gradient_atol), at_least(0),
                  "If positive, converged once |g| <= gradient_atol."),
      word_option("gradient_norm", MLOPT_SETTING(gradient_norm),
                  {{"euclidean", GradientNorm::kEuclidean}, {"maximum", GradientNorm::kMaximum}},
                  "The norm of the gradient in the tolerances, the log and the statistics. With bounds it is taken "
                  "of the projected gradient."),
      integer_option("max_iterations", MLOPT_SETTING(max_iterations), 0, kUnlimited,
                     "Stop a minimization after this many iterations on the finest level."),
      integer_option("max_evaluations", MLOPT_SETTING(max_evaluations), 1, kUnlimited,
                     "Stop after this many evaluations of f or g on the finest level."),
      real_option("max_seconds", MLOPT_SETTING(max_seconds), closed(0, kInfinity),
                  "Stop after this much wall-clock time."),
      word_option("start", MLOPT_SETTING(start),
                  {{"auto", Start::kAuto}, {"given", Start::kGiven}, {"coarse_to_fine", Start::kCoarseToFine}},
                  "Start from the given x, or solve the coarse levels first, which needs coarse evaluation."),
      word_option("start_interpolation", MLOPT_SETTING(start_interpolation),
                  {{"linear", Interpolation::kLinear}, {"cubic", Interpolation::kCubic}},
                  "How a solution is carried to the next level of a grid.")
          .needing(kCoarseToFine),
      word_option("coarsening", MLOPT_SETTING(hierarchy.coarsening),
                  {{"auto", CoarseningKind::kAuto},
                   {"geometric", CoarseningKind::kGeometric},
                   {"algebraic", CoarseningKind::kAlgebraic}},
                  "Where the Hessian's coarse levels come from: the grid or the given prolongations, or the "
                  "Hessian's own entries."),
      integer_option("threads", MLOPT_SETTING(threads), 0, kMaxThreads,
                     "The number of threads, or 0 for OpenMP's default. Results do not depend on it."),
      switch_option("log", MLOPT_SETTING(log), "Write a line for each iteration, and a summary, to stderr."),
  };
}

}  // namespace mlopt
