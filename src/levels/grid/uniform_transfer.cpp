#include "levels/grid/uniform_transfer.hpp"

#include "levels/grid/resampling.hpp"
#include "levels/sparse_transfer.hpp"
#include "linalg/csr_algebra.hpp"
#include "linalg/csr_builder.hpp"
#include "linalg/stencil/line_sum.hpp"

namespace mlopt {
namespace {

// For `fields` unknowns at each node of the axis.
Csr interpolation(Workspace &workspace, const Grid &fine, const Grid &coarse, int axis, int fields) {
  const Index length = coarse.shape[axis];
  const Index first = fine.low[axis] == Side::kFixed ? 1 : 0;
  const bool kept = length == fine.shape[axis];
  const Index stride = kept ? 1 : intervals(coarse, axis);
  const Index width = kept ? 1 : intervals(fine, axis);  // of a coarse interval, where a fine one is `stride` wide
  return build_csr(workspace, fine.shape[axis] * fields, length * fields, [&](Index i, RowSum &row) {
    const Index place = (i / fields + first) * stride;
    const Index left = place / width - first;
    const double share = static_cast<double>(place % width) / static_cast<double>(width);
    const Index right = share > 0 ? wrapped(left + 1, length, fine.periodic(axis)) : -1;
    if (left >= 0) row.add(left * fields + i % fields, 1 - share);
    if (right >= 0) row.add(right * fields + i % fields, share);
  });
}

}  // namespace

bool nests_evenly(const Grid &fine, const Grid &coarse) {
  for (int axis = 0; axis < kAxes; ++axis) {
    if (fine.shape[axis] != coarse.shape[axis] && intervals(fine, axis) != 2 * intervals(coarse, axis))
      return false;
  }
  return true;
}

UniformTransfer::UniformTransfer(const Space &fine, const Grid &fine_grid, const Space &coarse,
                                 const Grid &coarse_grid)
    : Transfer(fine, coarse), fine_grid_(fine_grid), coarse_grid_(coarse_grid) {
  for (int axis = 0; axis < kAxes; ++axis) {
    prolongation_[axis] =
        interpolation(fine.workspace(), fine_grid, coarse_grid, axis, axis == 0 ? fine_grid.fields : 1);
    restriction_[axis] = transposed(fine.workspace(), prolongation_[axis]);
  }
}

void UniformTransfer::add_product(const Vector &coarse, Vector &fine) const {
  add_kronecker_product(prolongation_, coarse_grid_, coarse, fine_grid_, fine);
}

void UniformTransfer::transposed_product(const Vector &fine, Vector &coarse) const {
  fill(0, coarse);
  add_kronecker_product(restriction_, fine_grid_, fine, coarse_grid_, coarse);
}

void UniformTransfer::add_kronecker_product(const Factors &factors, const Grid &from, const Vector &x,
                                            const Grid &to, Vector &out) const {
  const Csr &along = factors[0];
  const Csr &across = factors[1];
  const Csr &up = factors[2];
  for_lines(fine(), to, fine_grid_.size(), from.line_length(), [&](const Line &line, double *scratch) {
    LineBlend blend(from.line_length(), scratch);
    for (const Index k : entries_in(up, line.k)) {
      for (const Index j : entries_in(across, line.j)) {
        const Index number = line_at(from, across.columns[j], up.columns[k]).number;
        blend.add(across.values[j] * up.values[k], x.data() + number * from.line_length());
      }
    }
    const double *source = blend.finish();
    double *target = out.data() + line.number * along.row_count;
    for (Index i = 0; i < along.row_count; ++i) target[i] += row_product(along, i, source);
  });
}

std::unique_ptr<Matrix> UniformTransfer::galerkin(const Matrix &fine) const {
  return SparseTransfer(this->fine(), kronecker_product(fine.space().workspace(), prolongation_)).galerkin(fine);
}

}  // namespace mlopt
