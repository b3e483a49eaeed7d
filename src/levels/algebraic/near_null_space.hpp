// The vectors of low energy that aggregation reproduces, and how the unknowns group into nodes.
#pragma once

#include "levels/algebraic/algebraic_coarsening.hpp"

namespace mlopt {

struct NearNullSpace {
  Array<Column> node_start;  // node m has the unknowns [node_start[m], node_start[m + 1])
  int count = 0;
  Array<double> values;  // vector c at unknown i is values[i * count + c]

  Index nodes() const { return static_cast<Index>(node_start.size()) - 1; }
};

// For the top of a hierarchy, whose entries are `a`. Nothing if the matrix is scalar and constants suit it, as
// classical coarsening requires.
std::optional<NearNullSpace> top_near_null_space(const Matrix &matrix, const Csr &a, const AlgebraicHints &hints);

// A constant for each of the fields.
NearNullSpace field_constants(const Space &space, int fields, int spare_vectors = 0);

}  // namespace mlopt
