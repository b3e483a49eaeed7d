// The Matrix of the seam on PETSc's Mat.
#pragma once

#include <memory>
#include <optional>

#include "linalg/operator.hpp"
#include "petsc/pattern.hpp"
#include "petsc/smoother.hpp"

namespace mlopt::petsc {

class DistributedMatrix final : public Matrix {
 public:
  // Each stored entry is entry(place).
  template <class Entry>
  DistributedMatrix(std::shared_ptr<Pattern> pattern, const Entry &entry)
      : Matrix(pattern->space()), pattern_(std::move(pattern)), storage_(pattern_->take()), blocks_(mat()) {
    pattern_->for_each_place([&](const Place &place) { value_in(blocks_, place) = entry(place); });
    mark_changed(mat());
  }
  ~DistributedMatrix() override { pattern_->give_back(std::move(storage_)); }

  // A copy of any Mat that has entries. `pattern` is used if it fits, and replaced if not.
  static std::unique_ptr<DistributedMatrix> copy_of(const Space &space, Mat mat, std::shared_ptr<Pattern> &pattern);
  static const DistributedMatrix &from(const Matrix &matrix) {
    return dynamic_cast<const DistributedMatrix &>(matrix);
  }

  Mat mat() const { return storage_.mat; }
  const std::shared_ptr<Pattern> &pattern() const { return pattern_; }
  double value(const Place &place) const { return value_in(blocks_, place); }

  void multiply(const Vector &x, Vector &y) const override;
  Vector diagonal() const override;
  Vector absolute_row_sums() const override;
  std::unique_ptr<Matrix> plus(double weight, const Matrix &other) const override;
  std::unique_ptr<Matrix> scaled(const Vector &factors) const override;
  std::unique_ptr<Matrix> diagonal_matrix(const Vector &entries) const override;
  std::unique_ptr<Matrix> graph_laplacian() const override;
  // Every process receives the whole matrix, and factorizes it.
  Csr to_csr() const override;
  std::unique_ptr<DirectSolver> direct_solver(const Matrix *norm) const override;

 private:
  static double &value_in(const Blocks &blocks, const Place &place) {
    return (place.ghost ? blocks.ghost : blocks.own).values[place.offset];
  }
  void relax(const Vector &b, Vector &x, Sweep sweep, const Box *box) const override;

  std::shared_ptr<Pattern> pattern_;
  Storage storage_;
  Blocks blocks_;
  mutable std::optional<Smoother> smoother_;
};

}  // namespace mlopt::petsc
