// The uniform transfers against hat functions evaluated at the nodes' positions.
#include <gtest/gtest.h>

#include "levels/grid_levels.hpp"
#include "support/random_grids.hpp"

namespace mlopt::test {
namespace {

// The coarse hat function of one unknown at the position of a fine one.
double hat(const Grid &fine, Index row, const Grid &coarse, Index column) {
  double value = row % fine.fields == column % fine.fields ? 1 : 0;
  row /= fine.fields;
  column /= fine.fields;
  for (int axis = 0; axis < fine.dims; row /= fine.shape[axis], column /= coarse.shape[axis], ++axis) {
    const double before = fine.low[axis] == Side::kFixed ? 1 : 0;
    const double extra = before - (fine.high[axis] == Side::kFree ? 1 : 0);
    const double cells = static_cast<double>(coarse.shape[axis]) + extra;
    const double ratio =
        fine.shape[axis] == coarse.shape[axis] ? 1 : cells / (static_cast<double>(fine.shape[axis]) + extra);
    double distance = std::abs((static_cast<double>(row % fine.shape[axis]) + before) * ratio -
                               (static_cast<double>(column % coarse.shape[axis]) + before));
    if (fine.periodic(axis)) distance = std::min(distance, cells - distance);
    value *= std::max(0.0, 1 - distance);
  }
  return value;
}

TEST(UniformTransfer, ProlongsRestrictsAndProjectsByHatFunctions) {
  std::mt19937 random(5);
  int checked = 0;
  for (int trial = 0; trial < 60; ++trial) {
    Workspace workspace;
    const std::vector<Grid> grids = level_grids(random_grid(random));
    const GridLevels levels(workspace, grids.front(), nullptr);
    for (int level = 0; level + 1 < levels.count(); ++level, ++checked) {
      const auto transfer = levels.uniform_transfer(level);
      const Vector coarse = random_vector(transfer->coarse(), 1);
      const Vector fine = transfer->prolonged(coarse);
      const Vector back = transfer->restricted(fine);
      Vector expected_fine = zeros(fine.space());
      Vector expected_back = zeros(back.space());
      for (Index i = 0; i < fine.size(); ++i) {
        for (Index j = 0; j < coarse.size(); ++j) {
          const double weight = hat(grids[level], i, grids[level + 1], j);
          expected_fine[i] += weight * coarse[j];
          expected_back[j] += weight * fine[i];
        }
      }
      Vector by_galerkin(back.space());
      transfer->galerkin(*levels.identity(level))->multiply(coarse, by_galerkin);
      ASSERT_LT(distance_inf(fine, expected_fine), 1e-12) << trial;
      ASSERT_LT(distance_inf(back, expected_back), 1e-12) << trial;
      ASSERT_LT(distance_inf(by_galerkin, expected_back), 1e-12) << trial;
    }
  }
  EXPECT_GT(checked, 40);
}

}  // namespace
}  // namespace mlopt::test
