// The stencil matrices that are made from another: sums, scalings and the Laplacian; and its compressed rows.
#include <map>

#include "linalg/array_kernels.hpp"
#include "linalg/csr_matrix.hpp"
#include "linalg/error.hpp"
#include "linalg/stencil/stencil_matrix.hpp"

namespace mlopt {
namespace {

MLOPT_VECTORIZED void add_magnitudes(Index count, const double *entries, double *sums) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) sums[i] += std::abs(entries[i]);
}

MLOPT_VECTORIZED void scale_both_sides(Index count, const double *left, const double *entries, const double *right,
                                       double *out) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) out[i] = left[i] * entries[i] * right[i];
}

// The edges at a node along one axis.
double degree(const Grid &grid, int axis, Index index) {
  if (axis >= grid.dims || (grid.periodic(axis) && grid.shape[axis] == 1)) return 0;
  return (index > 0 || grid.low[axis] != Side::kFree ? 1 : 0) +
         (index + 1 < grid.shape[axis] || grid.high[axis] != Side::kFree ? 1 : 0);
}

}  // namespace

Vector StencilMatrix::absolute_row_sums() const {
  Vector sums(space());
  const Index length = grid_.line_length();
  for_lines(space(), grid_, pass_entries(), 0, [&](const Line &line, double *) {
    double *out = sums.data() + line.number * length;
    std::fill_n(out, length, 0.0);
    for_couplings(line, [&](const Coupling &coupling) {
      for_runs(coupling, [&](Index begin, Index count, const double *entries, Index /*column*/) {
        add_magnitudes(count, entries, out + begin);
      });
    });
  });
  return sums;
}

std::unique_ptr<Matrix> StencilMatrix::plus(double weight, const Matrix &other) const {
  const auto *stencil = dynamic_cast<const StencilMatrix *>(&other);
  if (stencil == nullptr || stencil->grid_ != grid_) return CsrMatrix(space(), to_csr()).plus(weight, other);
  std::map<LineOffset, std::shared_ptr<const Vector>> sum;
  for (const auto &[offset, values] : diagonals_) sum[offset] = values;
  for (const auto &[offset, values] : stencil->diagonals_) {
    std::shared_ptr<const Vector> &own = sum[offset];
    Vector added(space());
    own ? combine(1, *own, weight, *values, added) : scale(weight, *values, added);
    own = std::make_shared<const Vector>(std::move(added));
  }
  std::vector<Diagonal> diagonals;
  diagonals.reserve(sum.size());
  for (auto &[offset, values] : sum) diagonals.push_back({offset, std::move(values)});
  return std::make_unique<StencilMatrix>(space(), grid_, std::move(diagonals));
}

std::unique_ptr<Matrix> StencilMatrix::scaled(const Vector &factors) const {
  std::vector<LineOffset> offsets;
  offsets.reserve(diagonals_.size());
  for (const Diagonal &diagonal : diagonals_) offsets.push_back(diagonal.offset);
  StencilBuilder builder(space(), grid_, offsets);
  const Index length = grid_.line_length();
  for_lines(space(), grid_, pass_entries(), 0, [&](const Line &line, double *) {
    builder.clear_line(line.number);
    for_couplings(line, [&](const Coupling &coupling) {
      const int diagonal = builder.find(coupling.offset);
      if (diagonal < 0) return;
      for_runs(coupling, [&](Index begin, Index count, const double *entries, Index column) {
        scale_both_sides(count, factors.data() + line.number * length + begin, entries,
                         factors.data() + coupling.neighbour.number * length + column,
                         builder.line(diagonal, line.number) + begin);
      });
    });
  });
  return builder.finish();
}

std::unique_ptr<Matrix> StencilMatrix::diagonal_matrix(const Vector &entries) const {
  std::vector<Diagonal> centre{{{}, std::make_shared<const Vector>(clone(entries))}};
  return std::make_unique<StencilMatrix>(space(), grid_, std::move(centre));
}

std::unique_ptr<Matrix> StencilMatrix::graph_laplacian() const {
  StencilBuilder builder(space(), grid_, {{0, 0, grid_.fields}, {0, 1, 0}, {1, 0, 0}});
  const Index length = grid_.line_length();
  for_lines(space(), grid_, grid_.size(), 0, [&](const Line &line, double *) {
    builder.clear_line(line.number);
    const double across = degree(grid_, 1, line.j) + degree(grid_, 2, line.k);
    double *centre = builder.line(0, line.number);
    std::fill_n(centre, length, across + 2);
    std::fill_n(centre, grid_.fields, across + degree(grid_, 0, 0));
    std::fill_n(centre + length - grid_.fields, grid_.fields, across + degree(grid_, 0, grid_.shape[0] - 1));
    for (int diagonal = 1; diagonal < builder.count(); ++diagonal) {
      const LineOffset &offset = builder.offset(diagonal);
      if (!line_beside(grid_, line, offset.dj, offset.dk).exists()) continue;
      std::fill_n(builder.line(diagonal, line.number), grid_.periodic(0) ? length : length - offset.shift, -1.0);
    }
  });
  return builder.finish();
}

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
