// Coordinate minimization along a line whose unknowns couple only to their neighbours: all of one parity, and then
// all of the other. One loop sums the other lines' couplings and does both, so that memory is never idle.
#pragma once

#include "linalg/stencil/line_sum.hpp"

namespace mlopt {

struct ParitySweep {
  Index length;
  Index parity;  // the one that goes first
  const double *load;
  std::span<const LineTerm> terms;  // to be taken from the load; no shift is longer than 1
  const double *centre;
  const double *next;
  const double *lower;  // null without bounds
  const double *upper;
  bool from_zero;  // x is not to be read; only without bounds
  double *x;
  double *between;  // room for a line, whose ends hold those of x
  Index ahead;      // where the next line lies
};

constexpr std::size_t kMostParityTerms = 8;
constexpr Index kShortestParitySweep = kLanes + 2;

// Leaves out the two ends.
void sweep_by_parity(const ParitySweep &sweep);

}  // namespace mlopt
