// Carries a point between two uniform grids over the same domain, whose nodes need not coincide.
#pragma once

#include "linalg/grid.hpp"
#include "linalg/vector.hpp"

namespace mlopt {

// How many spacings span the domain along an axis.
Index intervals(const Grid &grid, int axis);

// Lagrange interpolation through `points` nodes along each axis, at most 4. The values on a fixed side are not
// known, so next to one it extrapolates.
Vector resampled(const Vector &x, const Grid &from, const Space &space, const Grid &to, int points);

}  // namespace mlopt
