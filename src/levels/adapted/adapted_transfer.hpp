// Dendy's operator-dependent ("black-box") transfer on a scalar grid. Each coarse node has a weight for each fine
// node around it. For a fine node that lies between coarse ones along some axes, the stencil is summed over the
// other axes, and the weights are those that make the summed equation hold. Flux is then continuous across a jump
// in the coefficient, where linear interpolation would make the gradient continuous.
#pragma once

#include "levels/adapted/patch.hpp"
#include "levels/transfer.hpp"

namespace mlopt {

class AdaptedTransfer : public Transfer {
 public:
  // For a result of compact_stencil.
  explicit AdaptedTransfer(const StencilMatrix &matrix) : AdaptedTransfer(matrix, Halving(matrix.grid())) {}

  // A compact stencil gives a compact stencil, and any other matrix a CsrMatrix.
  std::unique_ptr<Matrix> galerkin(const Matrix &matrix) const override;

 private:
  AdaptedTransfer(const StencilMatrix &matrix, const Halving &halving);

  void add_product(const Vector &coarse, Vector &fine) const override;
  void transposed_product(const Vector &fine, Vector &coarse) const override;

  void find_weights(const Patch &patch, const Line &line, int step, double *scratch);
  void galerkin_line(const Patch &patch, const Line &line, double *product, StencilBuilder &builder) const;
  // Calls body(coarse line, step) for each step that leads from a coarse line to this fine one.
  template <class Body>
  void for_sources(const Line &fine_line, const Body &body) const;
  Csr prolongation() const;

  // A line's weights for one step have a zero before and after them.
  Index weights_at(Index line, int step) const {
    return (line * static_cast<Index>(halving_.steps().size()) + step) * (length_ + 2) + 1;
  }
  const double *weights(Index line, int step) const { return &weights_[weights_at(line, step)]; }

  Halving halving_;
  Index length_;  // of a coarse line
  Array<double> weights_;
};

}  // namespace mlopt
