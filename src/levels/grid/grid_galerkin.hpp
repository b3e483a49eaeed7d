// The Galerkin product P'AP of a stencil matrix under a tensor-product prolongation, one coarse line at a time. The
// fine lines are first combined across the second and third axes, at full length, and then reduced along the first.
#pragma once

#include "levels/grid/grid_transfer.hpp"
#include "linalg/stencil/stencil_matrix.hpp"

namespace mlopt {

std::unique_ptr<Matrix> grid_galerkin(const StencilMatrix &fine, const AxisTransfers &axes,
                                      const Space &coarse_space, const Grid &coarse_grid);

}  // namespace mlopt
