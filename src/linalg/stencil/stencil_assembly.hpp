// Builds a stencil matrix from couplings between nodes that are given in both directions, as the mean of the two.
#pragma once

#include <optional>

#include "linalg/stencil/stencil_matrix.hpp"

namespace mlopt {

// The coupling of field `row` at a node to field `column` at the node that is offset number `entry` away.
struct BlockEntry {
  int entry = 0;
  int row = 0;
  int column = 0;
};

class StencilSource {
 public:
  virtual ~StencilSource() = default;
  // Writes the coupling for each node of a line. Where it leads out of the grid, any value will do.
  virtual void read(const Line &line, const BlockEntry &block, double *out) const = 0;
};

struct Assembled {
  std::unique_ptr<StencilMatrix> matrix;  // null if an entry is not finite
  bool differs = false;                   // whether some pair of couplings differs by more than a millionth
};

// The offsets are distinct, and include the centre and each one's opposite.
Assembled assemble_stencil(const Space &space, const Grid &grid, const std::vector<NodeOffset> &offsets,
                           const StencilSource &source);

int opposite_entry(const std::vector<NodeOffset> &offsets, int entry);

// The offset with whole turns around periodic axes taken off, or nothing if it is too long for any node to have it.
std::optional<NodeOffset> folded(const Grid &grid, NodeOffset offset);

}  // namespace mlopt
