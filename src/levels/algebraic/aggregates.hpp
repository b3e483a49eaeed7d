// Groups nodes that are strongly coupled: first each node whose strong neighbours are all free, with them, and then
// each of the rest with its strongest neighbour.
#pragma once

#include "levels/algebraic/near_null_space.hpp"

namespace mlopt {

struct Aggregates {
  // The strong couplings between nodes.
  Csr graph;
  // A row for each aggregate, which lists its nodes. A node that smoothing alone can handle is in none.
  Csr members;
};

// `scales` are the inverse square roots of the diagonal, and 0 where that is not positive.
Aggregates aggregate(Workspace &workspace, const Csr &a, const Vector &scales, const NearNullSpace &nodes);

}  // namespace mlopt
