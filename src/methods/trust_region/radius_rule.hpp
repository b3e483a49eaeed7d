// How the trust-region radius starts and changes. No rule has a length of its own, so none depends on the units of
// x or f.
#pragma once

#include "methods/trust_region/taylor_model.hpp"
#include "methods/trust_region/trust_region_settings.hpp"

namespace mlopt {

double first_radius(const TrustRegionSettings &settings, const TaylorModel &model);

// `ratio` is the actual decrease over the predicted one.
double radius_after_success(const TrustRegionSettings &settings, double radius, double step_norm, double ratio);

// The share of a rejected step at which the parabola through its actual decrease is lowest, kept well below 1.
double shrink_factor(const TrustRegionSettings &settings, const TaylorStep &step, double decrease);

}  // namespace mlopt
