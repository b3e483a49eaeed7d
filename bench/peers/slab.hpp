// An MPI rank's share of a gallery problem: consecutive slices, which it evaluates with the gallery's own kernels.
#pragma once

#include <mpi.h>

#include "gallery/energies/sliced.hpp"
#include "measurement.hpp"

namespace mlopt::bench {

struct Slab {
  // Throws unless the problem is computed in slices and has no periodic side.
  explicit Slab(const Problem &whole);

  int64_t first() const { return problem.slice_start(slices.begin); }
  int64_t size() const { return problem.slice_start(slices.end) - first(); }

  // Collects the ranks' parts of x and reports on rank 0, with the longest times and the sum of the memory.
  void report(const double *x, Measurement measurement) const;

  const gallery::SlicedProblem &problem;
  gallery::Slices slices{};
};

// Starts on all ranks at once.
Stopwatch start_together();

}  // namespace mlopt::bench
