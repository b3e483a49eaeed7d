// Classical coarsening, for scalar matrices on which constants cost little energy. The coarse unknowns are an
// independent set in the graph of strong couplings, and the others are interpolated from them at distances one and
// two ("extended+i", in the form of sparse products).
#pragma once

#include "linalg/csr.hpp"

namespace mlopt {

// It has no columns if smoothing alone will do.
Csr classical_prolongation(Workspace &workspace, const Csr &a);

}  // namespace mlopt
