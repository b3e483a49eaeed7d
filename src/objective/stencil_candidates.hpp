// The stencils that a grid's Hessian may turn out to have.
#pragma once

#include "linalg/grid.hpp"
#include "linalg/operator.hpp"

namespace mlopt {

// Ascending and distinct.
using Offsets = std::vector<NodeOffset>;

// Those of the offsets that some node of the grid has, each by its shortest way around a periodic axis.
Offsets offsets_that_fit(const Grid &grid, const std::vector<NodeOffset> &offsets);
Offsets star_stencil(const Grid &grid);
Offsets box_stencil(const Grid &grid, const NodeOffset &reach);

// The nodes that the central one is coupled to, or nothing if they are too many.
Offsets offsets_at_centre(const Grid &grid, const Operator &product, double relative_error);
// The stencils to try when the narrow ones have failed: the centre's, the box around it, and a wider box.
std::vector<Offsets> wide_stencils(const Grid &grid, const Operator &product, double relative_error);

}  // namespace mlopt
