// The options of L-BFGS.
#include "api/options/option.hpp"

namespace mlopt {
namespace {

constexpr Condition kLbfgs{"method=lbfgs", [](const Settings &, const Statistics &ran) { return ran.used_lbfgs; }};
constexpr Condition kSmoothedPairs{"method=lbfgs with secant_pairs=full, local or memoryless",
                                   [](const Settings &settings, const Statistics &ran) {
                                     return kLbfgs.holds(settings, ran) && settings.lbfgs.smooths_pairs();
                                   }};

}  // namespace

Options lbfgs_options() {
  constexpr Index kMaxMemory = 1000;
  return {
      integer_option("lbfgs_memory", MLOPT_SETTING(lbfgs.memory), 1, kMaxMemory,
                     "How many pairs L-BFGS remembers, exact and smoothed ones together.")
          .needing(kLbfgs),
      word_option(
          "lbfgs_initial_matrix", MLOPT_SETTING(lbfgs.initial_matrix),
          {{"auto", InitialMatrixKind::kAuto},
           {"scalar", InitialMatrixKind::kScalar},
           {"multilevel", InitialMatrixKind::kMultilevel}},
          "The matrix that the updates start from: a multiple of the identity, or one scale for each level. "
          "auto is multilevel if secant_pairs is auto, and otherwise scalar.")
          .needing(kLbfgs),
      word_option("secant_pairs", MLOPT_SETTING(lbfgs.pairs),
                  {{"auto", SecantPairs::kAuto},
                   {"full", SecantPairs::kFull},
                   {"local", SecantPairs::kLocal},
                   {"memoryless", SecantPairs::kMemoryless},
                   {"none", SecantPairs::kNone}},
                  "Which smoothed pairs are kept: those of all recent steps, those of the latest step, or those of "
                  "the latest step and no older exact pair. none is plain L-BFGS. auto keeps exact pairs only, and "
                  "uses the levels in the initial matrix.")
          .needing(kLbfgs),
      word_option("secant_order", MLOPT_SETTING(lbfgs.order),
                  {{"fine_first", SecantOrder::kFineFirst}, {"coarse_first", SecantOrder::kCoarseFirst}},
                  "The order of the updates by one step's smoothed pairs.")
          .needing(kSmoothedPairs),
      word_option("secant_equation", MLOPT_SETTING(lbfgs.equation),
                  {{"secant", SecantEquation::kSecant},
                   {"rayleigh", SecantEquation::kRayleigh},
                   {"harmonic", SecantEquation::kHarmonic},
                   {"mixed_rayleigh", SecantEquation::kMixedRayleigh},
                   {"mixed_harmonic", SecantEquation::kMixedHarmonic}},
                  "What a smoothed pair imposes: a secant equation, or an eigenvalue equation with one of four "
                  "estimates of the eigenvalue.")
          .needing(kSmoothedPairs),
      real_option(
          "secant_collinearity", MLOPT_SETTING(lbfgs.collinearity), {0, 1, true, false},
          "A smoothed step is dropped if its cosine with the step, or with an earlier smoothed one, exceeds "
          "this. 1 drops none.")
          .needing(kSmoothedPairs),
      real_option("secant_curvature", MLOPT_SETTING(lbfgs.curvature), between(0, 1),
                  "A smoothed pair is dropped unless the cosine between its two vectors exceeds this.")
          .needing(kSmoothedPairs),
      integer_option("secant_levels", MLOPT_SETTING(lbfgs.levels), 0, kMaxLevels,
                     "The most levels that L-BFGS uses, the finest included, or 0 for all.")
          .needing(kLbfgs),
  };
}

}  // namespace mlopt
