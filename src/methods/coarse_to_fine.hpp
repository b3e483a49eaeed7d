// The coarse-to-fine start: solves each coarse level in turn, from the interpolated solution of the one below.
#pragma once

#include <optional>

#include "methods/session.hpp"

namespace mlopt {

// Whether the option `start` and the problem call for it. Fails if the option demands what the callbacks cannot do.
bool starts_on_coarse_levels(Session &session);

// A point of the finest level that is lower than the given one, if it finds one. `gradient_target` is the finest
// level's, or 0.
std::optional<Iterate> coarse_to_fine_start(Session &session, const Iterate &given, double gradient_target);

}  // namespace mlopt
