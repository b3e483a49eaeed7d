// Grid transfers against dense products and closed forms, over random shapes, sides, fields and stencils.
#include "levels/grid/grid_transfer.hpp"

#include <gtest/gtest.h>

#include "levels/grid_levels.hpp"
#include "support/random_grids.hpp"

namespace mlopt::test {
namespace {

AxisRules random_rules(std::mt19937 &random) {
  AxisRules rules;
  for (AxisRule &rule : rules) rule = random() % 5 == 0 ? AxisRule::kKeep : static_cast<AxisRule>(1 + random() % 2);
  return rules;
}

TEST(GridTransfer, RestrictionIsTheTransposeAndTheGalerkinProductIsPtAP) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const RandomStencil stencil = random_stencil(random, random_grid(random));
    Workspace workspace;
    std::shared_ptr<const Matrix> matrix = stencil.matrix(workspace);
    if (seed % 7 == 0) matrix = std::make_shared<CsrMatrix>(matrix->space(), matrix->to_csr());
    NestedGrid grid{stencil.grid};
    for (int depth = 0; depth < 4; ++depth) {
      Vector mask = seed % 5 == 0 ? filled(matrix->space(), 1) : Vector();
      if (mask) mask[static_cast<Index>(random()) % mask.size()] = 0;
      const GridTransfer transfer(matrix->space(), grid, random_rules(random), std::move(mask));
      const Vector coarse = random_vector(transfer.coarse(), 1);
      const Vector fine = random_vector(transfer.fine(), 2);
      const Vector prolonged = transfer.prolonged(coarse);
      ASSERT_NEAR(dot(prolonged, fine), dot(coarse, transfer.restricted(fine)), 1e-11 * (1 + norm2(prolonged)));

      Vector image(transfer.fine());
      matrix->multiply(prolonged, image);
      const Vector expected = transfer.restricted(image);
      matrix = transfer.galerkin(*matrix);
      Vector product(transfer.coarse());
      matrix->multiply(coarse, product);
      ASSERT_LE(distance_inf(product, expected), 1e-12 * norm_inf(matrix->absolute_row_sums()));
      grid = transfer.coarse_grid();
    }
  }
}

TEST(GridTransfer, LinearFunctionsPassThroughEveryLevelAtAnyLength) {
  for (Index length = 12; length < 70; ++length) {
    for (const AxisRule rule : {AxisRule::kLinear, AxisRule::kSpline}) {
      for (const Side high : {Side::kFixed, Side::kFree}) {
        Workspace workspace;
        const AxisRules rules{rule, AxisRule::kKeep, AxisRule::kKeep};
        const Grid grid{1, 1, {length, 1, 1}, {Side::kFree}, {high}};
        const GridTransfer upper(Space(workspace, 0, length), {grid}, rules);
        const GridTransfer lower(upper.coarse(), upper.coarse_grid(), rules);
        Vector coarse(lower.coarse());
        for (Index i = 0; i < coarse.size(); ++i)
          coarse[i] = static_cast<double>(length - 4 * i);  // 0 on the far side
        const Vector fine = upper.prolonged(lower.prolonged(coarse));
        for (Index i = 0; i < length; ++i) ASSERT_NEAR(fine[i], static_cast<double>(length - i), 1e-11) << length;
      }
    }
  }
}

// The value at each node of a product of cubics over the unit box.
Vector cubic_on(const Space &space, const Grid &grid) {
  Vector x = filled(space, 1);
  for (Index i = 0; i < x.size(); ++i) {
    Index node = i / grid.fields;
    for (int axis = 0; axis < grid.dims; node /= grid.shape[axis++]) {
      const Index before = grid.low[axis] == Side::kFixed ? 1 : 0;
      const Index intervals = grid.shape[axis] - 1 + before + (grid.high[axis] == Side::kFixed ? 1 : 0);
      const double t = static_cast<double>(node % grid.shape[axis] + before) / static_cast<double>(intervals);
      x[i] *= static_cast<double>(1 + i % grid.fields) + t * (axis - t * (2 - 3 * t));
    }
  }
  return x;
}

TEST(GridLevels, CubicInterpolationIsExactForCubicsWithoutTheBoundaryValues) {
  for (const Grid &grid : {Grid{2, 2, {20, 15, 1}, {Side::kFixed, Side::kFree}, {Side::kFixed, Side::kFree}},
                           Grid{3, 1, {9, 12, 10}, {Side::kFree, Side::kFixed}, {Side::kFixed, Side::kFree}}}) {
    Workspace workspace;
    const GridLevels levels(workspace, grid, nullptr);
    const Vector coarse = cubic_on(levels.space(1), level_grids(grid)[1]);
    const Vector fine = cubic_on(levels.space(0), grid);
    EXPECT_LT(distance_inf(levels.interpolated(0, coarse, Interpolation::kCubic), fine), 1e-12);
    EXPECT_GT(distance_inf(levels.interpolated(0, coarse, Interpolation::kLinear), fine), 1e-3);
    EXPECT_LT(distance_inf(levels.sampled(0, fine), coarse), 0.2);
  }
}

}  // namespace
}  // namespace mlopt::test
