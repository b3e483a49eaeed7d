// The levels that the user's own prolongations give. With none there is one level.
#pragma once

#include <memory>
#include <vector>

#include "levels/levels.hpp"

namespace mlopt {

class SparseLevels final : public Levels {
 public:
  // prolongations[level] leads from level + 1 to level. `algebraic` may be null.
  SparseLevels(Workspace &workspace, Index size, std::vector<std::shared_ptr<const Csr>> prolongations,
               std::shared_ptr<const Coarsening> algebraic);

  int count() const override { return static_cast<int>(prolongations_.size()) + 1; }
  Space space(int level) const override;
  std::shared_ptr<const Transfer> transfer(int level) const override;
  // The user's transfers, continued algebraically while the coarsest is large, and then the algebraic rule alone.
  Coarsenings coarsenings(int level, const Matrix &hessian) const override;

 private:
  Workspace *workspace_;
  Index size_;
  std::vector<std::shared_ptr<const Csr>> prolongations_;
  std::shared_ptr<const Coarsening> algebraic_;
  mutable std::vector<std::shared_ptr<const Transfer>> transfers_;  // built when first asked for
};

}  // namespace mlopt
