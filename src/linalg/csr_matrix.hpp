// A symmetric matrix in compressed rows, both triangles stored.
#pragma once

#include <memory>

#include "linalg/operator.hpp"

namespace mlopt {

class CsrSmoother;

class CsrMatrix final : public Matrix {
 public:
  // The entries must be square, of the space's size, and symmetric up to rounding. Missing diagonal entries are
  // added as zeros.
  CsrMatrix(const Space &space, Csr entries);
  // Shares the entries, such as those of a problem that several solvers use.
  CsrMatrix(const Space &space, std::shared_ptr<const Csr> entries);
  ~CsrMatrix() override;

  const Csr &csr() const { return *csr_; }
  const std::shared_ptr<const Csr> &shared_csr() const { return csr_; }

  void multiply(const Vector &x, Vector &y) const override;
  Vector diagonal() const override;
  Vector absolute_row_sums() const override;
  // `other` may be in any storage.
  std::unique_ptr<Matrix> plus(double weight, const Matrix &other) const override;
  std::unique_ptr<Matrix> scaled(const Vector &factors) const override;
  std::unique_ptr<Matrix> diagonal_matrix(const Vector &entries) const override;
  // Every stored entry is an edge.
  std::unique_ptr<Matrix> graph_laplacian() const override;
  Csr to_csr() const override;

 private:
  void subtract_product(const Vector &b, const Vector &x, Vector &r) const override;
  void relax(const Vector &b, Vector &x, Sweep sweep, const Box *box) const override;

  std::shared_ptr<const Csr> csr_;
  mutable std::unique_ptr<CsrSmoother> smoother_;  // built by the first sweep
};

// The entries of a matrix in any storage, with no copy if it is a CsrMatrix.
std::shared_ptr<const Csr> entries_of(const Matrix &matrix);

}  // namespace mlopt
