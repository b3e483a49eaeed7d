// A TAO's routines as the Function of the seam. They are given duplicates of the solution vector, so that they find
// its type, its ghosts and its DM.
#pragma once

#include <petsctao.h>

#include "objective/function.hpp"
#include "objective/recovery.hpp"
#include "petsc/pattern.hpp"

namespace mlopt::petsc {

class TaoFunction final : public Function {
 public:
  // `start` lies within the bounds.
  TaoFunction(Tao tao, const Vector &start);

  Abilities abilities() const override { return abilities_; }
  bool evaluate(const Vector &x, double *f, Vector *g) override;
  bool hessian_vector(const Vector &x, const Vector &v, Vector &product) override;
  std::shared_ptr<const Matrix> hessian_entries(const Vector &x) override;

  // Whether a matrix-free Hessian comes with an assembled matrix for the preconditioner.
  bool has_preconditioner_entries() const;
  // That matrix, at the point of the latest product.
  std::shared_ptr<const Matrix> preconditioner_entries();

 private:
  void classify_hessian(const Vector &start);
  void compute_hessian(const Vector &x);
  std::shared_ptr<const Matrix> finite_copy(Mat mat);

  Tao tao_;
  MPI_Comm comm_;
  Space space_;
  Abilities abilities_;
  Handle<Vec> input_, output_;
  // A matrix-free Hessian may keep the Vec of its point, so that one is used for nothing else.
  Handle<Vec> hessian_point_;
  std::shared_ptr<Pattern> pattern_;
};

// Takes the entries from the preconditioning matrix.
std::shared_ptr<Recovery> make_preconditioner_recovery(std::shared_ptr<TaoFunction> function);

}  // namespace mlopt::petsc
