// A double-well potential on the unit square, with u = 0 on the boundary:
//
//   f(u) = int |grad u|^2 / 2 + depth (u^2 - 1)^2.
//
// The gradient vanishes at u = 0, which is a saddle if 4 depth exceeds the Laplacian's least eigenvalue, 2 pi^2.
#include "gallery/energies/reaction.hpp"

namespace mlopt::gallery {
namespace {

Jet wells(double u) {
  const double excess = u * u - 1;
  return {excess * excess, 4 * u * excess, 12 * u * u - 4};
}

}  // namespace

Definition define_double_well() {
  return {.name = "double-well",
          .summary = "a double-well potential, whose zero start is a saddle",
          .dims = 2,
          .parameters = {{"depth", 25, 0, 1e12, "the height of the barrier between the wells"}},
          .make = construct<ReactionProblem<wells>>};
}

}  // namespace mlopt::gallery
