// Linear interpolation between two uniform grids over the same domain, whose nodes need not coincide. Unlike the
// nested transfers it leaves no short interval or overhanging node, so all coarse basis functions are alike. That
// suits a method that has no Galerkin matrix to make up for their differences.
#pragma once

#include "levels/transfer.hpp"
#include "linalg/grid.hpp"

namespace mlopt {

// Whether each axis of the coarse grid has every node of the fine one, or exactly every other.
bool nests_evenly(const Grid &fine, const Grid &coarse);

class UniformTransfer final : public Transfer {
 public:
  UniformTransfer(const Space &fine, const Grid &fine_grid, const Space &coarse, const Grid &coarse_grid);

  // In compressed rows.
  std::unique_ptr<Matrix> galerkin(const Matrix &fine) const override;

 private:
  // The matrix is the Kronecker product of one factor for each axis. The first includes the fields.
  using Factors = std::array<Csr, kAxes>;

  void add_product(const Vector &coarse, Vector &fine) const override;
  void transposed_product(const Vector &fine, Vector &coarse) const override;
  void add_kronecker_product(const Factors &factors, const Grid &from, const Vector &x, const Grid &to,
                             Vector &out) const;

  Grid fine_grid_;
  Grid coarse_grid_;
  Factors prolongation_;
  Factors restriction_;
};

}  // namespace mlopt
