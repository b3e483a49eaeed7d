// Which bound holds each unknown at the end of a minimization, and with what multiplier.
#pragma once

#include "methods/session.hpp"

namespace mlopt {

struct ActiveSet {
  bool known = false;  // false unless the latest call was a minimization that knew its last gradient
  // Both are empty without bounds.
  Array<signed char> states;  // MLOPT_ACTIVE_*
  Vector multipliers;
};

// Fills the set however the minimization ends.
void minimize_with_active_set(Session &session, Vector &x, ActiveSet &set);

}  // namespace mlopt
