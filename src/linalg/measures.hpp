// Sizes that an operator gives rise to: lengths in its norm, and bounds on its eigenvalues.
#pragma once

#include <functional>

#include "linalg/operator.hpp"

namespace mlopt {

// M x, where a null M is the identity.
Vector weighted(const Operator *norm, const Vector &x);
// sqrt(x'Mx), without overflow or underflow in the square.
double length_in(const Operator *norm, const Vector &x);

// The diagonal less the magnitudes of the rest of each row, plus what a relative error of the entries could hide.
// By Gershgorin's theorem no eigenvalue is below the least of these.
Vector dominance_margins(Vector diagonal, const Vector &absolute_row_sums, double relative_error);

// The largest magnitude of an eigenvalue of a symmetric map, from below, by so many steps of the power method.
double spectral_radius(const Space &space, int steps,
                       const std::function<void(const Vector &x, Vector &image)> &multiply);

}  // namespace mlopt
