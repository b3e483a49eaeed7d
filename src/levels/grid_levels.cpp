#include "levels/grid_levels.hpp"

#include "levels/adapted/adapted_coarsening.hpp"
#include "levels/grid/grid_coarsening.hpp"
#include "levels/grid/resampling.hpp"
#include "levels/grid/uniform_transfer.hpp"
#include "linalg/stencil/stencil_matrix.hpp"

namespace mlopt {
namespace {

// A user's difference formulas can be trusted to work on three nodes.
AxisRules uniform_rules(const NestedGrid &grid) {
  constexpr Index kShortestAxis = 3;
  AxisRules rules = kAllLinear;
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

std::unique_ptr<Matrix> GridLevels::identity(int level) const {
  std::vector<Diagonal> centre{{{}, std::make_shared<const Vector>(filled(space(level), 1))}};
  return std::make_unique<StencilMatrix>(space(level), grids_[level], std::move(centre));
}

std::shared_ptr<const Transfer> GridLevels::uniform_transfer(int level) const {
  bool nested = true;
  for (int above = 0; above <= level; ++above) nested = nested && nests_evenly(grids_[above], grids_[above + 1]);
  if (nested) return transfer(level);
  return std::make_shared<UniformTransfer>(space(level), grids_[level], space(level + 1), grids_[level + 1]);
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
