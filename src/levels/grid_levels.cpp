#include "levels/grid_levels.hpp"

#include "levels/adapted/adapted_coarsening.hpp"
#include "levels/grid/grid_coarsening.hpp"
#include "levels/grid/resampling.hpp"

namespace mlopt {
namespace {

// A user's difference formulas can be trusted to work on three nodes.
AxisRules uniform_rules(const NestedGrid &grid) {
  constexpr Index kShortestAxis = 3;
  AxisRules rules{AxisRule::kLinear, AxisRule::kLinear, AxisRule::kLinear};
  const Grid halved = grid.coarsened(rules).grid;
  for (int axis = 0; axis < kAxes; ++axis) {
    if (halved.shape[axis] < kShortestAxis) rules[axis] = AxisRule::kKeep;
  }
  return rules;
}

std::vector<NestedGrid> nested_grids(const Grid &finest) {
  std::vector<NestedGrid> grids{{finest}};
  while (grids.size() < kMaxLevels) {
    const NestedGrid coarse = grids.back().coarsened(uniform_rules(grids.back()));
    if (coarse.grid == grids.back().grid) break;
    grids.push_back(coarse);
  }
  return grids;
}

}  // namespace

std::vector<Grid> level_grids(const Grid &finest) {
  std::vector<Grid> grids;
  for (const NestedGrid &nested : nested_grids(finest)) grids.push_back(nested.grid);
  return grids;
}

GridLevels::GridLevels(Workspace &workspace, const Grid &finest, std::shared_ptr<const Coarsening> algebraic)
    : workspace_(&workspace),
      grids_(level_grids(finest)),
      algebraic_(std::move(algebraic)),
      transfers_(grids_.size()) {}

std::shared_ptr<const Transfer> GridLevels::transfer(int level) const {
  if (!transfers_[level]) {
    const NestedGrid grid = nested_grids(grids_.front())[level];
    transfers_[level] = std::make_shared<GridTransfer>(space(level), grid, uniform_rules(grid));
  }
  return transfers_[level];
}

Vector GridLevels::interpolated(int level, const Vector &coarse, Interpolation order) const {
  return resampled(coarse, grids_[level + 1], space(level), grids_[level], order == Interpolation::kCubic ? 4 : 2);
}

Vector GridLevels::sampled(int level, const Vector &fine) const {
  return resampled(fine, grids_[level], space(level + 1), grids_[level + 1], 2);
}

Coarsenings GridLevels::coarsenings(int level, const Matrix &hessian) const {
  Coarsenings rules{make_grid_coarsening(grids_[level])};
  if (needs_adapted_coarsening(hessian)) rules.insert(rules.begin(), make_adapted_coarsening(algebraic_));
  if (algebraic_) rules.push_back(algebraic_);
  return rules;
}

}  // namespace mlopt
