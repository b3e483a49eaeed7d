// The grid hierarchy that a TAO user writes by hand, for fixed sides and sizes of the form 2^k - 1.
#pragma once

#include "petsc_handle.hpp"
#include "slab.hpp"

namespace mlopt::bench {

// The problem on grids of half the resolution, down to `coarsest` nodes on an axis. The finest comes first.
std::vector<std::unique_ptr<Problem>> make_levels(const Request &request, int64_t coarsest);

// A correction is zero on the boundary. A solution need not be, so it is extrapolated there.
enum class Interpolated { kCorrection, kSolution };

// Linear along each axis.
Owned<Mat> make_interpolation(const Slab &coarse, const Slab &fine, Interpolated what);

}  // namespace mlopt::bench
