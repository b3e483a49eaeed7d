// Bratu's equation -Laplacian u + lambda e^u = 0 on the unit square, with u = 0 on the boundary:
//
//   f(u) = int |grad u|^2 / 2 + lambda e^u.
#include <cmath>

#include "gallery/energies/reaction.hpp"

// glibc has vector forms of exp, but declares them only under -ffast-math.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
extern "C" [[gnu::simd("notinbranch")]] double exp(double) noexcept;
#endif

namespace mlopt::gallery {
namespace {

Jet exponential(double u) {
  const double value = std::exp(u);
  return {value, value, value};
}

}  // namespace

Definition define_bratu() {
  return {.name = "bratu",
          .summary = "Bratu's equation, with an exponential reaction",
          .dims = 2,
          .parameters = {{"lambda", 6.8, -1e6, 1e6, "the strength of the reaction"}},
          .make = construct<ReactionProblem<exponential>>};
}

}  // namespace mlopt::gallery
