// Many TAO programs keep their Dirichlet nodes in the vector, and hold them by zeroing their entries of the
// gradient. A Krylov method then never moves them, but a coarse correction does. So an unknown whose entry is zero
// at the start, and at a point near it, is shown to the program at its first value, wherever the methods have put
// it.
#pragma once

#include <memory>

#include "objective/function.hpp"

namespace mlopt::petsc {

// The program's function, made independent of the held unknowns. Its first gradient is taken to be the start's.
class HeldUnknowns final : public Function {
 public:
  // `bounds` may be null.
  HeldUnknowns(std::shared_ptr<Function> function, std::shared_ptr<const Box> bounds)
      : function_(std::move(function)), bounds_(std::move(bounds)) {}

  Abilities abilities() const override { return function_->abilities(); }
  bool evaluate(const Vector &x, double *f, Vector *g) override;
  bool hessian_vector(const Vector &x, const Vector &v, Vector &product) override;
  std::shared_ptr<const Matrix> hessian_entries(const Vector &x) override;

  // x with the held unknowns at their first values. The result lasts until the next call.
  const Vector &restored(const Vector &x);
  // Whether g is not zero at a held unknown, which shows that the program does not hold it after all.
  bool contradicted_by(const Vector &g) const;
  void release() { values_ = {}; }

 private:
  void find(const Vector &start, const Vector &g);
  Vector point_near(const Vector &start) const;

  std::shared_ptr<Function> function_;
  std::shared_ptr<const Box> bounds_;
  bool searched_ = false;
  Vector values_;  // NaN where an unknown is free, and empty if all are
  Vector restored_;
};

}  // namespace mlopt::petsc
