// Vectorized loops over one array range. Sums run over a fixed number of lanes, so that every instruction set
// gives the same bits.
#pragma once

#include "linalg/workspace.hpp"

namespace mlopt::kernel {

void scale(Index n, double a, const double *x, double *out);
void combine(Index n, double a, const double *x, double b, const double *y, double *out);
double dot(Index n, const double *x, const double *y);
// Infinity if any entry is NaN.
double max_magnitude(Index n, const double *x);
// The largest sign * x, for a sign of 1 or -1.
double max_signed(Index n, double sign, const double *x);

}  // namespace mlopt::kernel
