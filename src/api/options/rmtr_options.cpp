// The options of RMTR's recursion and smoothing.
#include "api/options/option.hpp"

namespace mlopt {
namespace {

constexpr Condition kRmtr{"method=rmtr",
                          [](const Settings &, const Statistics &ran) { return ran.method == "rmtr"; }};
constexpr Condition kCountedRecursion{
    "method=rmtr with recursion=wq", [](const Settings &settings, const Statistics &ran) {
      return kRmtr.holds(settings, ran) && settings.trust_region.recursion == RecursionForm::kWq;
    }};

}  // namespace

Options rmtr_options() {
  return {
      word_option("coarse_model", MLOPT_SETTING(trust_region.coarse_model),
                  {{"galerkin", CoarseModelKind::kGalerkin},
                   {"first_order", CoarseModelKind::kFirstOrder},
                   {"second_order", CoarseModelKind::kSecondOrder}},
                  "What a coarse level minimizes: the restricted quadratic model, or the coarse f corrected "
                  "to agree with the level above. The last two need coarse evaluation, and take no bounds.")
          .needing(kRmtr),
      word_option("recursion", MLOPT_SETTING(trust_region.recursion),
                  {{"v", RecursionForm::kV},
                   {"w", RecursionForm::kW},
                   {"wq", RecursionForm::kWq},
                   {"free", RecursionForm::kFree}},
                  "How often a coarse level recurs on each visit: once, twice, recursion_count times, or "
                  "until its gradient is small.")
          .needing(kRmtr),
      integer_option("recursion_count", MLOPT_SETTING(trust_region.recursion_count), 1, 100,
                     "The recursions on each visit of a coarse level.")
          .needing(kCountedRecursion),
      real_option("recursion_threshold", MLOPT_SETTING(trust_region.recursion_threshold), closed(0, 1),
                  "A level recurs only if restriction keeps this share of the gradient's norm (kappa g).")
          .needing(kRmtr),
      word_option("refused_recursion", MLOPT_SETTING(trust_region.refused_recursion),
                  {{"tcg", RefusedRecursion::kTcg}, {"smoothing", RefusedRecursion::kSmoothing}},
                  "The step to take where recursion_threshold refuses a recursion.")
          .needing(kRmtr),
      real_option("coarse_radius_rtol", MLOPT_SETTING(trust_region.coarse_radius_rtol), between(0, 1),
                  "A coarse level returns once only this share of its caller's radius is left.")
          .needing(kRmtr),
      word_option("smoothing", MLOPT_SETTING(trust_region.smoothing),
                  {{"dogleg", SmoothingKind::kDogleg}, {"shifted", SmoothingKind::kShifted}},
                  "How a smoothing step is kept in the trust region: by cutting it short, or by smoothing again "
                  "with a shifted Hessian.")
          .needing(kRmtr),
      integer_option("smoothing_sweeps", MLOPT_SETTING(trust_region.smoothing_sweeps), 1, 1000,
                     "The sweeps of coordinate minimization in each smoothing step.")
          .needing(kRmtr),
      switch_option("separate_radii", MLOPT_SETTING(trust_region.separate_radii),
                    "Whether to keep one radius for smoothing steps and another for recursive ones.")
          .needing(kRmtr),
  };
}

}  // namespace mlopt
