// The stencil matrices that are made from another: sums, scalings and the Laplacian.
#include <map>

#include "linalg/array_kernels.hpp"
#include "linalg/csr_matrix.hpp"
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

}  // namespace mlopt
