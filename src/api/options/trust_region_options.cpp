// The options of RMTR and the basic trust-region method.
#include "api/options/option.hpp"

namespace mlopt {

Options trust_region_options() {
  return {
      real_option("initial_radius", MLOPT_SETTING(trust_region.initial_radius), at_least(0),
                  "The first trust-region radius of rmtr and newton. 0 takes it from the sizes of x, g and H."),
      real_option("accept_ratio", MLOPT_SETTING(trust_region.accept_ratio), between(0, 1),
                  "A step is accepted if it gains this share of its predicted decrease (eta 1)."),
      real_option("expand_ratio", MLOPT_SETTING(trust_region.expand_ratio), between(0, 1),
                  "The radius may grow after an accepted step that gains this share (eta 2)."),
      real_option("radius_shrink_limit", MLOPT_SETTING(trust_region.radius_shrink_limit), between(0, 1),
                  "After a rejection the radius is at least this multiple of the step's length (gamma 1)."),
      real_option("radius_keep_factor", MLOPT_SETTING(trust_region.radius_keep_factor), closed(0.01, 1),
                  "Multiplies the radius after an accepted step that falls short of expand_ratio (gamma 2)."),
      switch_option("line_search", MLOPT_SETTING(trust_region.line_search),
                    "Whether rmtr and newton backtrack along a rejected step, double a good one, and rescale a "
                    "recursive one."),
      real_option("hessian_reuse", MLOPT_SETTING(trust_region.hessian_reuse), closed(0, 1),
                  "rmtr and newton keep a Hessian while it predicts the next gradient to this relative error. "
                  "0 evaluates it at every point."),
      word_option(
          "coarse_model", MLOPT_SETTING(trust_region.coarse_model),
          {{"galerkin", CoarseModelKind::kGalerkin},
           {"first_order", CoarseModelKind::kFirstOrder},
           {"second_order", CoarseModelKind::kSecondOrder}},
          "What rmtr minimizes on a coarse level: the restricted quadratic model, or the coarse f corrected "
          "to agree with the level above. The last two need coarse evaluation, and take no bounds."),
      word_option("recursion", MLOPT_SETTING(trust_region.recursion),
                  {{"v", RecursionForm::kV},
                   {"w", RecursionForm::kW},
                   {"wq", RecursionForm::kWq},
                   {"free", RecursionForm::kFree}},
                  "How often a coarse level of rmtr recurs on each visit: once, twice, recursion_count times, or "
                  "until its gradient is small."),
      integer_option("recursion_count", MLOPT_SETTING(trust_region.recursion_count), 1, 100,
                     "The q of recursion=wq."),
      real_option("recursion_threshold", MLOPT_SETTING(trust_region.recursion_threshold), closed(0, 1),
                  "rmtr recurs only if restriction keeps this share of the gradient's norm (kappa g)."),
      word_option("refused_recursion", MLOPT_SETTING(trust_region.refused_recursion),
                  {{"tcg", RefusedRecursion::kTcg}, {"smoothing", RefusedRecursion::kSmoothing}},
                  "The step that rmtr takes where recursion_threshold refuses a recursion."),
      real_option("coarse_radius_rtol", MLOPT_SETTING(trust_region.coarse_radius_rtol), between(0, 1),
                  "A coarse level of rmtr returns once only this share of its caller's radius is left."),
      word_option("smoothing", MLOPT_SETTING(trust_region.smoothing),
                  {{"dogleg", SmoothingKind::kDogleg}, {"shifted", SmoothingKind::kShifted}},
                  "How rmtr keeps a smoothing step in the trust region: by cutting it short, or by smoothing again "
                  "with a shifted Hessian."),
      integer_option("smoothing_sweeps", MLOPT_SETTING(trust_region.smoothing_sweeps), 1, 1000,
                     "The sweeps of coordinate minimization in each smoothing step of rmtr."),
      switch_option("separate_radii", MLOPT_SETTING(trust_region.separate_radii),
                    "Whether rmtr keeps one radius for smoothing steps and another for recursive ones."),
  };
}

}  // namespace mlopt
