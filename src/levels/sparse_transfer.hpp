// A transfer whose prolongation is stored in compressed rows.
#pragma once

#include <memory>

#include "levels/transfer.hpp"

namespace mlopt {

class SparseTransfer : public Transfer {
 public:
  // The prolongation has a row for each fine unknown. The coarse space is the next level, of its column count.
  SparseTransfer(const Space &fine, std::shared_ptr<const Csr> prolongation);
  SparseTransfer(const Space &fine, Csr prolongation);

  const Csr &prolongation() const { return *prolongation_; }
  const Csr &restriction() const { return restriction_; }
  // The matrix may be in any storage. The result is a CsrMatrix.
  std::unique_ptr<Matrix> galerkin(const Matrix &matrix) const override;

 private:
  void add_product(const Vector &coarse, Vector &fine) const override;
  void transposed_product(const Vector &fine, Vector &coarse) const override;

  std::shared_ptr<const Csr> prolongation_;
  Csr restriction_;
};

}  // namespace mlopt
