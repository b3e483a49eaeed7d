// The options of the loop that RMTR and the basic trust-region method share.
#include "api/options/option.hpp"

namespace mlopt {
namespace {

constexpr Condition kTrustRegion{"method=rmtr or newton", [](const Settings &, const Statistics &ran) {
                                   return ran.method == "rmtr" || ran.method == "newton";
                                 }};

}  // namespace

Options trust_region_options() {
  return {
      real_option("initial_radius", MLOPT_SETTING(trust_region.initial_radius), at_least(0),
                  "The first trust-region radius. 0 takes it from the sizes of x, g and H.")
          .needing(kTrustRegion),
      real_option("accept_ratio", MLOPT_SETTING(trust_region.accept_ratio), between(0, 1),
                  "A step is accepted if it gains this share of its predicted decrease (eta 1).")
          .needing(kTrustRegion),
      real_option("expand_ratio", MLOPT_SETTING(trust_region.expand_ratio), between(0, 1),
                  "The radius may grow after an accepted step that gains this share (eta 2).")
          .needing(kTrustRegion),
      real_option("radius_shrink_limit", MLOPT_SETTING(trust_region.radius_shrink_limit), between(0, 1),
                  "After a rejection the radius is at least this multiple of the step's length (gamma 1).")
          .needing(kTrustRegion),
      real_option("radius_keep_factor", MLOPT_SETTING(trust_region.radius_keep_factor), closed(0.01, 1),
                  "Multiplies the radius after an accepted step that falls short of expand_ratio (gamma 2).")
          .needing(kTrustRegion),
      switch_option("line_search", MLOPT_SETTING(trust_region.line_search),
                    "Whether to backtrack along a rejected step, double a good one, and rescale a recursive one.")
          .needing(kTrustRegion),
      real_option("hessian_reuse", MLOPT_SETTING(trust_region.hessian_reuse), closed(0, 1),
                  "A Hessian is kept while it predicts the next gradient to this relative error. "
                  "0 evaluates it at every point.")
          .needing(kTrustRegion),
  };
}

}  // namespace mlopt
