#include <gtest/gtest.h>

#include "objective/dense_recovery.hpp"
#include "objective/pattern_recovery.hpp"
#include "support/random_matrices.hpp"

namespace mlopt::test {
namespace {

std::shared_ptr<Recovery> recovery_with_pattern_of(const Matrix &matrix) {
  Csr pattern = matrix.to_csr();
  pattern.values.clear();
  return make_pattern_recovery(std::make_shared<Csr>(std::move(pattern)));
}

TEST(SparseRecovery, ReproducesRandomMatrices) {
  for (int seed = 0; seed < 40; ++seed) {
    Workspace workspace;
    Dice dice(seed);
    const Index n = 1 + dice.below(80);
    std::vector<Triplet> triplets = random_springs(dice, n, dice.below(3 * n), n, -1);
    for (Index hubs = dice.below(3); hubs > 0; --hubs)
      for (Index hub = dice.below(n), j = 0; j < n; ++j) add_spring(triplets, hub, j, 0.25);
    const auto truth = matrix_from_triplets(workspace, n, triplets);
    for (const auto &recovery : {recovery_with_pattern_of(*truth), make_dense_recovery()}) {
      const Recovered found = recovery->recover(*truth, kEpsilon);
      EXPECT_TRUE(found.exact) << seed;
      EXPECT_LE(dense_distance(dense_copy(*found.matrix), dense_copy(*truth)), 1e-14) << seed;
    }
  }
}

TEST(SparseRecovery, ADenseRowCostsOneMoreProduct) {
  Workspace workspace;
  constexpr Index kSize = 5000;
  std::vector<Triplet> triplets;
  for (Index i = 2; i < kSize; ++i) {
    add_spring(triplets, i - 1, i, 1);
    add_spring(triplets, 0, i, 0.5);
  }
  const auto truth = matrix_from_triplets(workspace, kSize, triplets);
  EXPECT_TRUE(recovery_with_pattern_of(*truth)->recover(*truth, kEpsilon).exact);
  EXPECT_EQ(truth->space().counts().hessian_products, 3 + 1 + 1);  // the chain, the dense row and the check
}

TEST(SparseRecovery, APatternThatLeavesEntriesOutIsNotExact) {
  Workspace workspace;
  const auto recovery = recovery_with_pattern_of(*laplacian_1d(workspace, 100));
  EXPECT_FALSE(recovery->recover(*laplacian_2d(workspace, 10, 10), 1e-8).exact);
}

TEST(SparseRecovery, ProductsThatAreNotFiniteGiveNoMatrix) {
  Workspace workspace;
  const auto truth = laplacian_1d(workspace, 10, kNotANumber);
  EXPECT_EQ(recovery_with_pattern_of(*truth)->recover(*truth, kEpsilon).matrix, nullptr);
  EXPECT_EQ(make_dense_recovery()->recover(*truth, kEpsilon).matrix, nullptr);
}

}  // namespace
}  // namespace mlopt::test
