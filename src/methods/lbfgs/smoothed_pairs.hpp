// Gratton and Toint's approximate secant pairs. A Hessian that nearly commutes with a filter S maps Ss to nearly
// Sy, so one step tells about the curvature on every level. The eigenvalue equations replace Sy by a multiple of
// Ss.
#pragma once

#include <vector>

#include "methods/lbfgs/lbfgs_settings.hpp"
#include "methods/lbfgs/secant_block.hpp"

namespace mlopt {

// The pairs that pass the controls of curvature and collinearity, in the order of their updates, for a SecantBlock.
// `step_norm` is |s|_2.
std::vector<SecantPair> smoothed_pairs(const SmoothingFilters &filters, const LbfgsSettings &settings,
                                       const Filtered &s, const Filtered &y, double step_norm);

}  // namespace mlopt
