#include "levels/grid/uniform_transfer.hpp"

#include "levels/grid/resampling.hpp"
#include "levels/sparse_transfer.hpp"
#include "linalg/csr_algebra.hpp"
#include "linalg/stencil/line_sum.hpp"

namespace mlopt {
namespace {

Csr without_rows(Arena &arena, Index columns) {
  return {0, columns, Array<Index>(1, 0, arena), Array<Column>(arena), Array<double>(arena)};
}

void append(Index column, double value, Csr &csr) {
  csr.columns.push_back(static_cast<Column>(column));
  csr.values.push_back(value);
}

void end_row(Csr &csr) {
  ++csr.row_count;
  csr.row_start.push_back(static_cast<Index>(csr.columns.size()));
}

// For `fields` unknowns at each node of the axis.
Csr interpolation(Arena &arena, const Grid &fine, const Grid &coarse, int axis, int fields) {
  const Index length = coarse.shape[axis];
  const Index first = fine.low[axis] == Side::kFixed ? 1 : 0;
  const bool kept = length == fine.shape[axis];
  const Index stride = kept ? 1 : intervals(coarse, axis);
  const Index width = kept ? 1 : intervals(fine, axis);  // of a coarse interval, where a fine one is `stride` wide
  Csr csr = without_rows(arena, length * fields);
  for (Index i = 0; i < fine.shape[axis] * fields; ++i) {
    const Index place = (i / fields + first) * stride;
    const Index left = place / width - first;
    const double share = static_cast<double>(place % width) / static_cast<double>(width);
    const Index right = share > 0 ? wrapped(left + 1, length, fine.periodic(axis)) : -1;
    if (right >= 0 && right < left) append(right * fields + i % fields, share, csr);
    if (left >= 0) append(left * fields + i % fields, 1 - share, csr);
    if (right > left) append(right * fields + i % fields, share, csr);
    end_row(csr);
  }
  return csr;
}

Csr kronecker(Arena &arena, const Csr &slow, const Csr &fast) {
  Csr csr = without_rows(arena, slow.column_count * fast.column_count);
  for (Index row = 0; row < slow.row_count * fast.row_count; ++row) {
    const Index i = row / fast.row_count;
    const Index j = row % fast.row_count;
    for (Index a = slow.row_start[i]; a < slow.row_start[i + 1]; ++a) {
      for (Index b = fast.row_start[j]; b < fast.row_start[j + 1]; ++b)
        append(slow.columns[a] * fast.column_count + fast.columns[b], slow.values[a] * fast.values[b], csr);
    }
    end_row(csr);
  }
  return csr;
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
        interpolation(fine.arena(), fine_grid, coarse_grid, axis, axis == 0 ? fine_grid.fields : 1);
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
    for (Index k = up.row_start[line.k]; k < up.row_start[line.k + 1]; ++k) {
      for (Index j = across.row_start[line.j]; j < across.row_start[line.j + 1]; ++j) {
        const Index number = line_at(from, across.columns[j], up.columns[k]).number;
        blend.add(across.values[j] * up.values[k], x.data() + number * from.line_length());
      }
    }
    const double *source = blend.finish();
    double *target = out.data() + line.number * along.row_count;
    for (Index i = 0; i < along.row_count; ++i) {
      double sum = 0;
      for (Index a = along.row_start[i]; a < along.row_start[i + 1]; ++a)
        sum += along.values[a] * source[along.columns[a]];
      target[i] += sum;
    }
  });
}

std::unique_ptr<Matrix> UniformTransfer::galerkin(const Matrix &fine) const {
  Arena &arena = fine.space().arena();
  Csr entries = kronecker(arena, kronecker(arena, prolongation_[2], prolongation_[1]), prolongation_[0]);
  return SparseTransfer(this->fine(), std::make_shared<const Csr>(std::move(entries))).galerkin(fine);
}

}  // namespace mlopt
