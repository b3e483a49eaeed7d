// Gauss-Seidel on compressed rows. Blocks of consecutive rows are coloured so that no two blocks of a colour are
// coupled. A sweep takes the colours in turn and their blocks in parallel, so it is a true Gauss-Seidel sweep in
// an order that the matrix alone decides.
#pragma once

#include "linalg/operator.hpp"

namespace mlopt {

class CsrSmoother {
 public:
  // The matrix must have a stored diagonal, and outlive the smoother.
  CsrSmoother(const Space &space, const Csr &matrix);

  void sweep(const Vector &b, Vector &x, Sweep sweep, const Box *box) const;

 private:
  void colour_blocks(Workspace &workspace, int length_bits);
  bool sweep_explodes() const;

  const Csr &matrix_;
  Vector inverse_diagonal_;  // 0 for the unknowns to leave alone
  Index block_length_ = 0;
  Csr colours_;  // a row for each colour, which lists its blocks
};

}  // namespace mlopt
