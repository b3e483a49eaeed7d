// The Transfer of the seam on an interpolation Mat.
#pragma once

#include <memory>
#include <vector>

#include "levels/transfer.hpp"
#include "petsc/pattern.hpp"

namespace mlopt::petsc {

class DistributedTransfer : public Transfer {
 public:
  // The rows of `interpolation` are laid out as `fine`, and its columns define the next level.
  DistributedTransfer(const Space &fine, Mat interpolation);

  std::unique_ptr<Matrix> galerkin(const Matrix &fine_matrix) const override;

 private:
  // P'AP for the matrices A of one pattern. PETSc keeps the symbolic phase in `result`.
  struct Product {
    std::weak_ptr<Pattern> fine_pattern;
    Handle<Mat> result;
    std::shared_ptr<Pattern> coarse_pattern;
  };

  void add_product(const Vector &coarse_x, Vector &fine_x) const override;
  void transposed_product(const Vector &fine_x, Vector &coarse_x) const override;

  Handle<Mat> interpolation_;
  Window fine_window_;
  Window coarse_window_;
  mutable std::vector<Product> products_;
};

}  // namespace mlopt::petsc
