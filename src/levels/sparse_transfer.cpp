#include "levels/sparse_transfer.hpp"

#include "linalg/csr_algebra.hpp"
#include "linalg/csr_matrix.hpp"

namespace mlopt {

SparseTransfer::SparseTransfer(const Space &fine, std::shared_ptr<const Csr> prolongation)
    : Transfer(fine, Space(fine.workspace(), fine.level() + 1, prolongation->column_count)),
      prolongation_(std::move(prolongation)),
      restriction_(transposed(fine.workspace(), *prolongation_)) {}

SparseTransfer::SparseTransfer(const Space &fine, Csr prolongation)
    : SparseTransfer(fine, std::make_shared<Csr>(std::move(prolongation))) {}

std::unique_ptr<Matrix> SparseTransfer::galerkin(const Matrix &matrix) const {
  Csr entries = triple_product(fine().workspace(), restriction_, *entries_of(matrix), prolongation());
  return std::make_unique<CsrMatrix>(coarse(), std::move(entries));
}

void SparseTransfer::add_product(const Vector &coarse, Vector &fine) const {
  const Csr &p = prolongation();
  for_rows(fine.space().workspace(), p, [&](Index i) { fine[i] += row_product(p, i, coarse.data()); });
}

void SparseTransfer::transposed_product(const Vector &fine, Vector &coarse) const {
  for_rows(fine.space().workspace(), restriction_,
           [&](Index i) { coarse[i] = row_product(restriction_, i, fine.data()); });
}

}  // namespace mlopt
