// The step to take where the usual one is not to be had.
#pragma once

#include "methods/trust_region/taylor_model.hpp"

namespace mlopt {

// A few iterations of truncated CG, in the level's norm and within the limits.
TaylorStep truncated_cg_step(const TaylorModel &model, double radius);

}  // namespace mlopt
