// The fine nodes around each node of a coarse line, and their rows of a scalar stencil matrix, laid out so that
// loops along the coarse line vectorize.
#pragma once

#include <vector>

#include "linalg/stencil/stencil_matrix.hpp"

namespace mlopt {

// A grid that keeps every other node of each axis that has more than one.
class Halving {
 public:
  explicit Halving(const Grid &fine);

  const Grid &fine() const { return fine_; }
  const Grid &coarse() const { return coarse_; }
  // The offsets of at most one node along each of those axes. Those that move along fewer axes come first.
  const std::vector<NodeOffset> &steps() const { return steps_; }
  // The place of an offset among them, or -1.
  int step_number(const NodeOffset &offset) const;

  Index fine_index(int axis, Index coarse_index) const { return 2 * coarse_index + first_kept_[axis]; }
  Line fine_line(const Line &coarse_line, const NodeOffset &step) const;
  // The coarse indices [begin, end) along a line from which a step of dx leads to a fine node.
  Index begin(int dx) const { return fine_index(0, 0) + dx < 0 ? 1 : 0; }
  Index end(int dx) const { return std::min(coarse_.shape[0], (fine_.shape[0] - first_kept_[0] - dx + 1) / 2); }

 private:
  Grid fine_;
  Grid coarse_;
  NodeOffset first_kept_{};
  std::vector<NodeOffset> steps_;
  std::array<int, 27> step_numbers_{};
};

// The matrix as such a stencil, or null unless it is scalar, reaches one node at most, and does not wrap.
const StencilMatrix *compact_stencil(const Matrix &matrix);

class Patch {
 public:
  static Index scratch_size(const Halving &halving);
  Patch(const Halving &halving, const StencilMatrix &matrix, const Line &coarse_line, double *scratch);

  // For each coarse node, the entry in the row that is step `row` away, and the column that is step `column` from
  // there. It is zero where either lies outside the grid, and may be null if all are.
  const double *entries(int row, int column) const { return entries_[row][column]; }

 private:
  std::array<std::array<const double *, 27>, 27> entries_{};
};

// out += a b, entry by entry
void add_products(Index count, const double *a, const double *b, double *out);

}  // namespace mlopt
