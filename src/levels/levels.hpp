// The levels that a problem comes with, before any matrix is known: a grid's, the user's own, or just one.
#pragma once

#include <memory>
#include <vector>

#include "levels/hierarchy_settings.hpp"
#include "levels/transfer.hpp"

namespace mlopt {

enum class Interpolation { kLinear, kCubic };

using Coarsenings = std::vector<std::shared_ptr<const Coarsening>>;

class Levels {
 public:
  virtual ~Levels() = default;

  virtual int count() const = 0;
  virtual Space space(int level) const = 0;
  // For steps and gradients, between this level and the next. Steps vanish at fixed sides.
  virtual std::shared_ptr<const Transfer> transfer(int level) const = 0;

  // For points, whose values at fixed sides are not known: from level + 1 to level, and from level to level + 1.
  // Both preserve constants. Unless overridden they use the transfer, with its weights normalized.
  virtual Vector interpolated(int level, const Vector &coarse, Interpolation order) const;
  virtual Vector sampled(int level, const Vector &fine) const;

  // Rules for a Galerkin hierarchy under a Hessian on this level, in the order in which to try them: the
  // cheapest that may work comes first. Empty if there is none.
  virtual Coarsenings coarsenings(int level, const Matrix &hessian) const = 0;

  // For a method that has no Hessian entries: a transfer whose basis functions are as alike as can be, and the
  // identity in a storage that the transfers take, or null.
  virtual std::shared_ptr<const Transfer> uniform_transfer(int level) const { return transfer(level); }
  virtual std::unique_ptr<Matrix> identity(int /*level*/) const { return nullptr; }
};

// The rules of Levels::coarsenings that the option `coarsening` allows.
Coarsenings allowed_coarsenings(const Levels &levels, int level, const Matrix &hessian,
                                const HierarchySettings &settings);

}  // namespace mlopt
