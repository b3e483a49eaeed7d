// A tridiagonal matrix behind the seam, on a space that is not distributed, with its own direct solver.
#pragma once

#include "linalg/lapack.hpp"
#include "linalg/operator.hpp"

namespace mlopt {

class TridiagonalOperator final : public Operator, public DirectSolver {
 public:
  // The matrix must outlive this object.
  TridiagonalOperator(Workspace &workspace, const Tridiagonal &matrix)
      : Operator({workspace, 0, matrix.size()}), matrix_(matrix) {}

  void multiply(const Vector &x, Vector &y) const override;
  bool factorize(double shift) override;
  void solve(const Vector &b, Vector &x) const override;

  Vector diagonal() const;
  Vector absolute_row_sums() const;

 private:
  double before(Index row) const { return row > 0 ? matrix_.off_diagonal[row - 1] : 0; }
  double after(Index row) const { return row + 1 < matrix_.size() ? matrix_.off_diagonal[row] : 0; }

  const Tridiagonal &matrix_;
  Tridiagonal factors_;
};

}  // namespace mlopt
