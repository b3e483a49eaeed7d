#include "api/active_set.hpp"

#include "methods/minimize.hpp"
#include "mlopt.h"

namespace mlopt {
namespace {

// Turns the last gradient, which is in `multipliers`, into the active set.
void classify_bounds(const Box &box, const Vector &x, ActiveSet &set) {
  if (!set.multipliers) return;
  x.space().for_each([&](Index i) {
    int state = MLOPT_ACTIVE_NONE;
    if (x[i] <= box.lower[i] && set.multipliers[i] >= 0) state = MLOPT_ACTIVE_LOWER;
    if (x[i] >= box.upper[i] && set.multipliers[i] <= 0) state = MLOPT_ACTIVE_UPPER;
    if (box.lower[i] == box.upper[i]) state = MLOPT_ACTIVE_FIXED;
    if (state == MLOPT_ACTIVE_NONE) set.multipliers[i] = 0;
    set.states[i] = static_cast<signed char>(state);
  });
  set.known = true;
}

}  // namespace

void minimize_with_active_set(Session &session, Vector &x, ActiveSet &set) {
  const Box *box = session.objective(0).bounds();
  set.known = box == nullptr;
  if (box == nullptr) return minimize(session, x, nullptr);
  set.states = Array<signed char>(x.size(), x.space().arena());
  try {
    minimize(session, x, &set.multipliers);
  } catch (...) {
    classify_bounds(*box, x, set);
    throw;
  }
  classify_bounds(*box, x, set);
}

}  // namespace mlopt
