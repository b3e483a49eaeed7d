// Recovers a grid's Hessian by colouring: one product gives the columns of all the nodes of a colour, provided that
// no row couples two of them.
#pragma once

#include <memory>
#include <vector>

#include "linalg/grid.hpp"
#include "objective/recovery.hpp"

namespace mlopt {

// With no declared offsets it discovers the stencil, checks each result against a random product, and widens the
// stencil if that fails. For a dense Hessian it settles for an approximation.
std::shared_ptr<Recovery> make_grid_recovery(const Grid &grid, const std::vector<NodeOffset> &declared_offsets);

}  // namespace mlopt
