// The generalized Lanczos trust-region method of Gould, Lucidi, Roma and Toint: conjugate gradients while the step
// is inside the region, and then the subproblem on the Krylov space of g, where it is tridiagonal. A second run of
// the recurrence forms the step, so the number of vectors is fixed.
#pragma once

#include "subproblem/multilevel_more_sorensen.hpp"

namespace mlopt {

// The Krylov space of g misses the hard case. If a global step is asked for and the test of definiteness fails,
// the multiplier search takes over, with the eigenvector that the test leads to.
Step gltr(Spectrum &spectrum, const Vector &g, double radius, SubproblemAccuracy accuracy);

}  // namespace mlopt
