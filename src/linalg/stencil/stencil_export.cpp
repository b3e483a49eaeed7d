// A stencil matrix in compressed rows.
#include "linalg/error.hpp"
#include "linalg/stencil/stencil_matrix.hpp"

namespace mlopt {

Csr StencilMatrix::to_csr() const {
  const Index n = grid_.size();
  if (n > kMaxSparseSize) fail(MLOPT_ERROR_UNSUPPORTED, n, " unknowns are too many for a sparse matrix");
  const Index length = grid_.line_length();
  Arena &arena = space().arena();
  // Calls body(row, column, value) for a line's entries that are not zero, and for its diagonal.
  const auto for_entries = [&](const Line &line, const auto &body) {
    for_couplings(line, [&](const Coupling &coupling) {
      const bool centre = coupling.offset == LineOffset{};
      for_runs(coupling, [&](Index begin, Index count, const double *entries, Index column) {
        const Index first_row = line.number * length + begin;
        const Index first_column = coupling.neighbour.number * length + column;
        for (Index i = 0; i < count; ++i) {
          if (centre || entries[i] != 0) body(first_row + i, static_cast<Column>(first_column + i), entries[i]);
        }
      });
    });
  };

  Csr csr{n, n, Array<Index>(n + 1, arena), {}, {}};
  Array<int> used(n, arena);
  for_lines(space(), grid_, pass_entries(), 0, [&](const Line &line, double *) {
    std::fill_n(used.data() + line.number * length, length, 0);
    for_entries(line, [&](Index row, Column, double) { ++used[row]; });
  });
  csr.row_start[0] = 0;
  for (Index row = 0; row < n; ++row) csr.row_start[row + 1] = csr.row_start[row] + used[row];
  csr.columns = Array<Column>(csr.row_start[n], arena);
  csr.values = Array<double>(csr.row_start[n], arena);
  const double repeats = for_lines(space(), grid_, pass_entries(), 0, [&](const Line &line, double *) {
    double line_repeats = 0;
    std::fill_n(used.data() + line.number * length, length, 0);
    for_entries(line, [&](Index row, Column column, double value) {  // an insertion sort
      const Index first = csr.row_start[row];
      Index slot = first + used[row]++;
      for (; slot > first && csr.columns[slot - 1] > column; --slot) {
        csr.columns[slot] = csr.columns[slot - 1];
        csr.values[slot] = csr.values[slot - 1];
      }
      if (slot > first && csr.columns[slot - 1] == column) ++line_repeats;
      csr.columns[slot] = column;
      csr.values[slot] = value;
    });
    return line_repeats;
  });
  if (repeats == 0) return csr;

  // On a short periodic axis two offsets reach the same unknown.
  Index kept = 0;
  for (Index row = 0, entry = 0; row < n; ++row) {
    csr.row_start[row] = kept;
    for (const Index end = entry + used[row]; entry < end; ++entry) {
      if (kept > csr.row_start[row] && csr.columns[kept - 1] == csr.columns[entry]) {
        csr.values[kept - 1] += csr.values[entry];
      } else {
        csr.columns[kept] = csr.columns[entry];
        csr.values[kept++] = csr.values[entry];
      }
    }
  }
  csr.row_start[n] = kept;
  csr.columns.resize(kept);
  csr.values.resize(kept);
  return csr;
}

}  // namespace mlopt
