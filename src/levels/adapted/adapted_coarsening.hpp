// Grid levels whose transfers follow the operator, for coefficients that jump.
#pragma once

#include <memory>

#include "levels/transfer.hpp"

namespace mlopt {

// Whether the matrix is a scalar stencil that reaches one node, on a grid with no periodic axis, and its diagonal
// jumps between enough neighbours to spoil linear interpolation.
bool needs_adapted_coarsening(const Matrix &matrix);

// Its name is "adapted". The levels that are too coarse to resolve a material's features are left to `algebraic`,
// unless that is null.
std::shared_ptr<const Coarsening> make_adapted_coarsening(std::shared_ptr<const Coarsening> algebraic);

}  // namespace mlopt
