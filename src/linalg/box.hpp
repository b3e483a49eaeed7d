// Bounds on the unknowns: projection, and which unknowns the bounds hold.
#pragma once

#include "linalg/operator.hpp"

namespace mlopt {

void project(const Box &box, Vector &x);
// out = x + length * s, projected. An entry that comes within rounding of a bound lands on it.
void move_within(const Box &box, const Vector &x, double length, const Vector &s, Vector &out);
// The bounds on a step from x.
Box step_bounds(const Box &box, const Vector &x);

// 0 where x is fixed, or at a bound that -g points beyond, and 1 elsewhere.
Vector free_mask(const Box &box, const Vector &x, const Vector &g);
// 0 where x is at a bound, and 1 elsewhere.
Vector interior_mask(const Box &box, const Vector &x);
// g where x is free, and 0 elsewhere.
Vector projected_gradient(const Box &box, const Vector &x, const Vector &g);
// The norm of that, or of g itself if the box is null.
double projected_gradient_norm(const Box *box, const Vector &x, const Vector &g,
                               double (*norm)(const Vector &) = norm2);

// Moves x at least `margin` inside the box. Returns 0 where the box is too narrow for that, and 1 elsewhere.
Vector retreat_from_bounds(const Box &box, double margin, Vector &x);

}  // namespace mlopt
