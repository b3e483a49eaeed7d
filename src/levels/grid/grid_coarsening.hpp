// Chooses a grid's Galerkin levels by looking at the stencil.
//
// Point smoothing leaves the error smooth only along the axes that are strongly coupled, so only those are
// coarsened. An operator of fourth order gets spline interpolation. Unknowns that are coupled to nothing, as in a
// hole, are left out of the coarse levels.
#pragma once

#include "levels/grid/grid_transfer.hpp"

namespace mlopt {

// Its name is "geometric". `top` is the grid of the first matrix.
std::shared_ptr<const Coarsening> make_grid_coarsening(const Grid &top);

}  // namespace mlopt
