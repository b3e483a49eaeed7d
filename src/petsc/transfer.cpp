#include "petsc/transfer.hpp"

#include "petsc/matrix.hpp"

namespace mlopt::petsc {
namespace {

Space column_space(const Space &rows, Mat mat) {
  PetscInt first = 0;
  PetscInt end = 0;
  PetscInt global_size = 0;
  check(MatGetOwnershipRangeColumn(mat, &first, &end));
  check(MatGetSize(mat, nullptr, &global_size));
  return {rows.workspace(), rows.level() + 1, end - first, global_size, first};
}

}  // namespace

DistributedTransfer::DistributedTransfer(const Space &fine, Mat interpolation)
    : Transfer(fine, column_space(fine, interpolation)),
      interpolation_(as_aij(interpolation)),
      fine_window_(comm_of(interpolation), fine),
      coarse_window_(comm_of(interpolation), coarse()) {}

std::unique_ptr<Matrix> DistributedTransfer::galerkin(const Matrix &fine_matrix) const {
  const auto &matrix = DistributedMatrix::from(fine_matrix);
  std::erase_if(products_, [](const Product &product) { return product.fine_pattern.expired(); });
  auto product = std::find_if(products_.begin(), products_.end(),
                              [&](const Product &known) { return known.fine_pattern.lock() == matrix.pattern(); });
  const MatReuse reuse = product == products_.end() ? MAT_INITIAL_MATRIX : MAT_REUSE_MATRIX;
  if (reuse == MAT_INITIAL_MATRIX) product = products_.insert(product, {matrix.pattern(), {}, nullptr});
  check(MatPtAP(matrix.mat(), interpolation_, reuse, PETSC_DEFAULT, product->result.out()));
  return DistributedMatrix::copy_of(coarse(), product->result, product->coarse_pattern);
}

void DistributedTransfer::add_product(const Vector &coarse_x, Vector &fine_x) const {
  const auto sum = fine_window_.on(fine_x);
  check(MatMultAdd(interpolation_, coarse_window_.on(coarse_x), sum, sum));
}

void DistributedTransfer::transposed_product(const Vector &fine_x, Vector &coarse_x) const {
  check(MatMultTranspose(interpolation_, fine_window_.on(fine_x), coarse_window_.on(coarse_x)));
}

}  // namespace mlopt::petsc
