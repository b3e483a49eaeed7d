// The levels of a grid. To the callbacks each is a uniform grid over the same domain, with about half the nodes
// along every axis that is still long enough.
#pragma once

#include <vector>

#include "levels/levels.hpp"
#include "linalg/grid.hpp"

namespace mlopt {

// The finest first.
std::vector<Grid> level_grids(const Grid &finest);

class GridLevels final : public Levels {
 public:
  // `algebraic`, which may be null, is the rule to fall back on when the grid's own converge badly.
  GridLevels(Workspace &workspace, const Grid &finest, std::shared_ptr<const Coarsening> algebraic);

  int count() const override { return static_cast<int>(grids_.size()); }
  Space space(int level) const override { return {*workspace_, level, grids_[level].size()}; }
  std::shared_ptr<const Transfer> transfer(int level) const override;
  Vector interpolated(int level, const Vector &coarse, Interpolation order) const override;
  Vector sampled(int level, const Vector &fine) const override;
  Coarsenings coarsenings(int level, const Matrix &hessian) const override;
  std::shared_ptr<const Transfer> uniform_transfer(int level) const override;
  std::unique_ptr<Matrix> identity(int level) const override;

 private:
  Workspace *workspace_;
  std::vector<Grid> grids_;
  std::shared_ptr<const Coarsening> algebraic_;
  mutable std::vector<std::shared_ptr<const Transfer>> transfers_;  // built when first asked for
};

}  // namespace mlopt
