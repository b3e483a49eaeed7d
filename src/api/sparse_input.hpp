// Compressed rows as codes hold them: 0- or 1-based, with 32- or 64-bit indices, unsorted, with repeats, and for a
// symmetric matrix whole or as one triangle. Anything inconsistent fails with MLOPT_ERROR_ARGUMENT, naming the row
// in the caller's own base.
#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "linalg/csr.hpp"

namespace mlopt {

// The caller's indices, checked and 0-based, in the caller's order.
struct InputRows {
  Index row_count = 0;
  Index column_count = 0;
  int base = 0;
  Array<Index> row_start;
  Array<Column> columns;
};

template <class Integer>
InputRows read_rows(Index row_count, Index column_count, const Integer *row_start, const Integer *columns);

// Where each of the caller's values goes in a sorted matrix.
class SparseLayout {
 public:
  enum class Form {
    kRectangular,
    kSymmetric,         // an entry whose mirror image is missing from a whole matrix must be zero
    kSymmetricPattern,  // there must be no such entry
  };
  SparseLayout(const InputRows &rows, Form form);

  // Without values. A symmetric one is whole, and has its diagonal.
  const Csr &pattern() const { return pattern_; }
  Index value_count() const { return value_count_; }

  // The matrix, in the arena, or on the heap if that is null. Empty if a value is not finite.
  std::optional<Csr> matrix(const double *values, const Workspace &workspace, Arena *arena) const;

 private:
  static constexpr Index kNoSource = -1;

  void find_mirrors(Form form);
  void symmetrize(Csr &matrix, const Workspace &workspace) const;

  Csr pattern_;
  Index value_count_;
  int base_;
  Array<Index> sources_;                          // for each entry of the pattern, the first value that adds to it
  std::vector<std::pair<Index, Index>> repeats_;  // (entry, value) for the later ones
  Array<Column> mirrors_;  // if both triangles were given: the place of entry (j, i) within row j
};

// Checks the values too, which are called `name`.
Csr read_matrix(const InputRows &rows, SparseLayout::Form form, const double *values, const char *name);

}  // namespace mlopt
