// A Hessian recovered on a grid equals the true one.
#include "objective/grid_recovery.hpp"

#include <gtest/gtest.h>

#include <numeric>

#include "support/random_grids.hpp"

namespace mlopt::test {
namespace {

TEST(GridRecovery, FindsRandomStencilsDeclaredOrNot) {
  int undeclared_misses = 0;
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const RandomStencil stencil = random_stencil(random, random_grid(random));
    Workspace workspace;
    const auto truth = matrix_from_dense(workspace, stencil.dense);
    const bool declared = seed % 2 == 0;
    const auto recovery = make_grid_recovery(stencil.grid, declared ? stencil.offsets : std::vector<NodeOffset>{});
    const Recovered recovered = recovery->recover(*truth, kEpsilon);
    undeclared_misses += recovered.exact ? 0 : 1;
    EXPECT_EQ(recovered.exact, largest_difference(dense_copy(*recovered.matrix), stencil.dense) < 1e-12);
  }
  EXPECT_EQ(undeclared_misses, 0);
}

TEST(GridRecovery, AStarTakesFiveProductsAndOneToCheck) {
  Workspace workspace;
  const auto truth = laplacian_2d(workspace, 23, 17, 0);
  EXPECT_TRUE(make_grid_recovery(Grid{2, 1, {23, 17, 1}}, {})->recover(*truth, kEpsilon).exact);
  EXPECT_EQ(workspace.counts.levels[0].hessian_products, 6);
}

TEST(GridRecovery, ADenseHessianGivesAnApproximationThatSaysSo) {
  Workspace workspace;
  Dense dense = dense_copy(*laplacian_2d(workspace, 20, 20, 0));
  for (auto &row : dense) {
    for (double &value : row) value += 1e-3;
  }
  const Recovered recovered =
      make_grid_recovery(Grid{2, 1, {20, 20, 1}}, {})->recover(*matrix_from_dense(workspace, dense), kEpsilon);
  EXPECT_FALSE(recovered.exact);
  const Dense approximation = dense_copy(*recovered.matrix);
  for (std::size_t row = 0; row < dense.size(); ++row) {
    EXPECT_NEAR(std::reduce(approximation[row].begin(), approximation[row].end()),
                std::reduce(dense[row].begin(), dense[row].end()), 1e-12);
    EXPECT_NEAR(approximation[row][row], dense[row][row], 0.4);  // the sum of the row's small entries
  }
}

}  // namespace
}  // namespace mlopt::test
