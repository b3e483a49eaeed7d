// The levels under RMTR's top one, at depth 0: their transfers, their norms, and the models that they minimize.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "levels/hierarchy.hpp"
#include "methods/method.hpp"
#include "methods/trust_region/taylor_model.hpp"
#include "objective/coarse_model.hpp"

namespace mlopt {

class CoarseLevels {
 public:
  virtual ~CoarseLevels() = default;

  // Chooses the levels for the top level's Hessian. The calls below hold until this one is made again.
  virtual void prepare(const Hessian &hessian) = 0;
  // The recursion converges badly on these levels, so the next call of prepare() should choose others if it can.
  virtual void prefer_other_levels() {}
  // Whether each model is its own Taylor model.
  virtual bool are_quadratic() const = 0;
  // The model below `above` whose gradient is g. With bounds, only the unknowns marked in `free` follow it.
  virtual CoarseModel model_below(int depth, const TaylorModel &above, Vector g, const Vector *free) = 0;

  // Of the hierarchy, for the statistics.
  const std::string &name() const { return name_; }
  int count() const { return norms_ ? norms_->size() : 1; }
  const Transfer &transfer(int depth) const { return norms_->transfer(depth); }
  // Q'Q for the prolongation Q to the top.
  const Matrix *norm(int depth) const { return depth > 0 ? &norms_->matrix(depth) : nullptr; }
  // An estimate of |P|_2 for the transfer below this depth.
  double transfer_norm(int depth) const { return transfer_norms_[depth]; }

 protected:
  void use_transfers(const Matrix &top, const Transfers &transfers, std::string_view name);
  void use_one_level() { norms_.reset(); }

 private:
  std::string name_;
  std::optional<Hierarchy> norms_;
  std::vector<double> transfer_norms_;
};

// By the option coarse_model. Fails with MLOPT_ERROR_UNSUPPORTED if the problem cannot have such models.
std::unique_ptr<CoarseLevels> make_coarse_levels(const MethodContext &context);

}  // namespace mlopt
