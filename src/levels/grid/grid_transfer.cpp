#include "levels/grid/grid_transfer.hpp"

#include "levels/grid/grid_galerkin.hpp"
#include "levels/sparse_transfer.hpp"
#include "linalg/csr_builder.hpp"

namespace mlopt {
namespace {

// The weighted sum of the lines of a vector that two sets of taps name.
const double *blended(const Grid &grid, const Vector &x, const Taps &along_j, const Taps &along_k, double *scratch,
                      Index lines_ahead) {
  LineBlend blend(grid.line_length(), scratch, lines_ahead * grid.line_length());
  for (const Tap &k : along_k) {
    for (const Tap &j : along_j) {
      const Line line = line_at(grid, modulo(j.index, grid.shape[1]), modulo(k.index, grid.shape[2]));
      blend.add(j.weight * k.weight, x.data() + line.number * grid.line_length());
    }
  }
  if (const double *sum = blend.finish()) return sum;
  std::fill_n(scratch, grid.line_length(), 0.0);
  return scratch;
}

}  // namespace

AxisTransfers NestedGrid::transfers(const AxisRules &rules) const {
  AxisTransfers axes;
  for (int axis = 0; axis < kAxes; ++axis) {
    axes[axis] = AxisTransfer({grid.shape[axis], grid.low[axis], grid.high[axis], gaps[axis]}, rules[axis]);
  }
  return axes;
}

NestedGrid NestedGrid::coarsened(const AxisRules &rules) const {
  NestedGrid coarse = *this;
  const AxisTransfers axes = transfers(rules);
  for (int axis = 0; axis < kAxes; ++axis) {
    coarse.grid.shape[axis] = axes[axis].coarse().length;
    coarse.gaps[axis] = axes[axis].coarse().gap;
  }
  return coarse;
}

GridTransfer::GridTransfer(const Space &fine, const NestedGrid &grid, const AxisRules &rules, Vector mask)
    : Transfer(fine, {fine.workspace(), fine.level() + 1, grid.coarsened(rules).grid.size()}),
      fine_grid_(grid.grid),
      coarse_grid_(grid.coarsened(rules)),
      axes_(grid.transfers(rules)),
      along_line_(axes_[0], grid.grid.fields),
      mask_(std::move(mask)) {}

void GridTransfer::add_product(const Vector &coarse, Vector &fine) const {
  const Index length = fine_grid_.line_length();
  for_lines(this->fine(), fine_grid_, fine_grid_.size(), 2 * length, [&](const Line &line, double *scratch) {
    const double *source =
        blended(coarse_grid_.grid, coarse, axes_[1].parents(line.j), axes_[2].parents(line.k), scratch, 1);
    double *out = fine.data() + line.number * length;
    if (!mask_) return along_line_.prolong_add(source, out);
    double *whole = scratch + length;
    std::fill_n(whole, length, 0.0);
    along_line_.prolong_add(source, whole);
    const double *mask = mask_.data() + line.number * length;
    for (Index i = 0; i < length; ++i) out[i] += mask[i] * whole[i];
  });
}

void GridTransfer::transposed_product(const Vector &fine, Vector &coarse) const {
  Vector kept = mask_ ? Vector(this->fine()) : Vector();
  if (mask_) multiply_entries(mask_, fine, kept);
  const Grid &grid = coarse_grid_.grid;
  for_lines(this->fine(), grid, fine_grid_.size(), fine_grid_.line_length(),
            [&](const Line &line, double *scratch) {
              const double *source = blended(fine_grid_, mask_ ? kept : fine, axes_[1].children(line.j),
                                             axes_[2].children(line.k), scratch, axes_[1].stride());
              along_line_.restrict(source, coarse.data() + line.number * grid.line_length());
            });
}

Csr GridTransfer::unmasked_entries() const {
  std::array<Csr, kAxes> factors;
  for (int axis = 0; axis < kAxes; ++axis) {
    const Index fields = axis == 0 ? fine_grid_.fields : 1;
    const Index length = coarse_grid_.grid.shape[axis];
    factors[axis] =
        build_csr(fine().workspace(), fine_grid_.shape[axis] * fields, length * fields, [&](Index i, RowSum &row) {
          for (const Tap &parent : axes_[axis].parents(i / fields))
            row.add(modulo(parent.index, length) * fields + i % fields, parent.weight);
        });
  }
  return kronecker_product(fine().workspace(), factors);
}

std::unique_ptr<Matrix> GridTransfer::galerkin(const Matrix &fine) const {
  const std::unique_ptr<Matrix> truncated = mask_ ? fine.scaled(mask_) : nullptr;
  const Matrix &matrix = truncated ? *truncated : fine;
  if (const auto *stencil = dynamic_cast<const StencilMatrix *>(&matrix)) {
    return grid_galerkin(*stencil, axes_, coarse(), coarse_grid_.grid);
  }
  return SparseTransfer(this->fine(), unmasked_entries()).galerkin(matrix);
}

}  // namespace mlopt
