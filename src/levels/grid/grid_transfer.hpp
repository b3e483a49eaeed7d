// The transfer between two grids: the tensor product of one interpolation for each axis, never assembled.
#pragma once

#include "levels/grid/line_transfer.hpp"
#include "levels/transfer.hpp"

namespace mlopt {

using AxisTransfers = std::array<AxisTransfer, kAxes>;
using AxisRules = std::array<AxisRule, kAxes>;
constexpr AxisRules kAllLinear{AxisRule::kLinear, AxisRule::kLinear, AxisRule::kLinear};

// A grid together with the gaps that coarsening has left on its axes.
struct NestedGrid {
  Grid grid;
  std::array<double, kAxes> gaps{1, 1, 1};

  AxisTransfers transfers(const AxisRules &rules) const;
  NestedGrid coarsened(const AxisRules &rules) const;
};

class GridTransfer final : public Transfer {
 public:
  // Where a mask is given and is 0, the prolongation's row is zero.
  GridTransfer(const Space &fine, const NestedGrid &grid, const AxisRules &rules, Vector mask = {});

  const NestedGrid &coarse_grid() const { return coarse_grid_; }
  // A stencil matrix for a stencil matrix, and otherwise compressed rows.
  std::unique_ptr<Matrix> galerkin(const Matrix &fine) const override;

 private:
  void add_product(const Vector &coarse, Vector &fine) const override;
  void transposed_product(const Vector &fine, Vector &coarse) const override;
  Csr unmasked_entries() const;

  Grid fine_grid_;
  NestedGrid coarse_grid_;
  AxisTransfers axes_;
  LineTransfer along_line_;
  Vector mask_;
};

}  // namespace mlopt
