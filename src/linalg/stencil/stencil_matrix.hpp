// A symmetric matrix on a grid, stored by diagonals with no index arrays: the centre, and one vector for each
// forward offset. The entry that joins an unknown to the one a forward offset away is stored with the first, and is
// zero if the second does not exist. Two offsets that wrap to the same unknown add up.
#pragma once

#include <memory>
#include <vector>

#include "linalg/operator.hpp"
#include "linalg/stencil/line_sum.hpp"

namespace mlopt {

class SweepOrder;

struct Diagonal {
  LineOffset offset;
  std::shared_ptr<const Vector> values;  // shared between the matrices that agree on it
};

class StencilMatrix final : public Matrix {
 public:
  // The offsets ascend from the centre.
  StencilMatrix(const Space &space, const Grid &grid, std::vector<Diagonal> diagonals);
  ~StencilMatrix() override;

  const Grid &grid() const { return grid_; }
  const std::vector<Diagonal> &diagonals() const { return diagonals_; }
  // The largest offsets in each direction.
  const LineOffset &reach() const { return reach_; }
  // A measure of the work in one pass, for parallel_for.
  Index pass_entries() const { return grid_.size() * static_cast<Index>(1 + diagonals_.size()) / 2; }

  // Calls body(coupling) for each offset, in both directions, that leads from this line to one in the grid.
  template <class Body>
  void for_couplings(const Line &line, const Body &body) const {
    const Index length = grid_.line_length();
    for (const auto &[offset, values] : diagonals_) {
      const Line ahead = line_beside(grid_, line, offset.dj, offset.dk);
      if (ahead.exists()) body(Coupling{values->data() + line.number * length, 0, offset, ahead});
      if (offset == LineOffset{}) continue;
      const Line behind = line_beside(grid_, line, -offset.dj, -offset.dk);
      if (behind.exists()) body(Coupling{values->data() + behind.number * length, -offset.shift, -offset, behind});
    }
  }
  // Calls body(begin, count, entries, column) for the runs of a coupling: row begin + i of the line has entries[i]
  // in column `column + i` of the neighbouring line.
  template <class Body>
  void for_runs(const Coupling &coupling, const Body &body) const {
    for_shifted_runs(grid_.line_length(), coupling.offset.shift, grid_.periodic(0),
                     [&](Index begin, Index count, Index column) {
                       body(begin, count, coupling.values + (coupling.value_shift == 0 ? begin : column), column);
                     });
  }

  void multiply(const Vector &x, Vector &y) const override;
  Vector diagonal() const override { return clone(*diagonals_.front().values); }
  Vector absolute_row_sums() const override;
  // `other` may be in any storage.
  std::unique_ptr<Matrix> plus(double weight, const Matrix &other) const override;
  std::unique_ptr<Matrix> scaled(const Vector &factors) const override;
  std::unique_ptr<Matrix> diagonal_matrix(const Vector &entries) const override;
  // The edges run along the axes, and include those to fixed sides.
  std::unique_ptr<Matrix> graph_laplacian() const override;
  Csr to_csr() const override;

 private:
  void product_line(const Line &line, const Vector *start, double sign, const Vector &x, Vector &out) const;
  double multiply_and_dot(const Vector &x, Vector &y) const override;
  void subtract_product(const Vector &b, const Vector &x, Vector &r) const override;
  void relax(const Vector &b, Vector &x, Sweep sweep, const Box *box) const override;

  Grid grid_;
  std::vector<Diagonal> diagonals_;
  LineOffset reach_;
  mutable std::unique_ptr<SweepOrder> order_;  // built by the first sweep
};

// The diagonals of a matrix while they are being filled.
class StencilBuilder {
 public:
  // Keeps the centre and the distinct forward offsets that fit in the grid. The values are not initialized.
  StencilBuilder(const Space &space, const Grid &grid, std::vector<LineOffset> offsets);

  int count() const { return static_cast<int>(offsets_.size()); }
  const LineOffset &offset(int diagonal) const { return offsets_[diagonal]; }
  // -1 if there is none.
  int find(const LineOffset &offset) const;
  Vector &values(int diagonal) { return values_[diagonal]; }
  double *line(int diagonal, Index number) { return values_[diagonal].data() + number * grid_.line_length(); }
  void clear_line(Index number);
  // Drops the diagonals that hold only zeros.
  std::unique_ptr<StencilMatrix> finish();

 private:
  Grid grid_;
  std::vector<LineOffset> offsets_;
  std::vector<Vector> values_;
};

}  // namespace mlopt
