// Levels from the matrix alone.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "levels/transfer.hpp"
#include "linalg/grid.hpp"

namespace mlopt {

// What is known about the unknowns of level 0.
struct AlgebraicHints {
  // Each run of this many unknowns belongs to one node. On a grid, 1 stands for its number of fields.
  int block_size = 1;
  // Vectors of low energy, one after another. Null or empty means a constant for each field.
  std::shared_ptr<const std::vector<double>> near_null_vectors;
  int near_null_count = 0;
  // The grid, if there is one. It gives rigid-body modes where it has a field for each axis.
  std::optional<Grid> grid;
};

// Its name is "algebraic". It takes a matrix in any storage, on any level.
std::shared_ptr<const Coarsening> make_algebraic_coarsening(AlgebraicHints hints = {});

}  // namespace mlopt
