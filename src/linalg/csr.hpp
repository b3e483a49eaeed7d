// A rectangular matrix in compressed rows: 0-based, each row's columns ascending and distinct.
#pragma once

#include <cstdint>
#include <limits>

#include "linalg/workspace.hpp"

namespace mlopt {

// Offsets are 64-bit. Columns are 32-bit, since they are a third of the memory traffic even so.
using Column = std::int32_t;
constexpr Index kMaxSparseSize = std::numeric_limits<Column>::max();

struct Csr {
  Index row_count = 0;
  Index column_count = 0;
  Array<Index> row_start;
  Array<Column> columns;
  Array<double> values;
};

}  // namespace mlopt
