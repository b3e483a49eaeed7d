// The calls that examine the quadratic model at one point, which is zero if x is null. Both fill in the statistics.
// One that cannot reach its accuracy writes the best result that it has, and then throws a positive status.
#pragma once

#include "methods/session.hpp"

namespace mlopt {

// `step` is a vector of level 0.
void trust_region_step(Session &session, const Vector *x, double radius, Vector &step);

// `vector`, unless it is null, is a vector of level 0.
void smallest_eigenpair(Session &session, const Vector *x, double &value, Vector *vector);

}  // namespace mlopt
