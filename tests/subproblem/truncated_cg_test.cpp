// Truncated CG and the V-cycle against closed forms.
#include "subproblem/truncated_cg.hpp"

#include <gtest/gtest.h>

#include <numbers>

#include "smoothers/multigrid_cycle.hpp"
#include "support/matrices.hpp"

namespace mlopt::test {
namespace {

TEST(TruncatedCg, SolvesTheLoadedStringAndFindsItsSpectrum) {
  constexpr Index kSize = 21;
  Workspace workspace;
  const auto matrix = laplacian_1d(workspace, kSize);
  CgSettings settings;
  settings.relative_residual = 1e-13;
  settings.is_done = [](const CgProgress &, const Vector &, double, const Vector &) { return false; };
  const CgResult result = truncated_cg(*matrix, filled(matrix->space(), -2), settings);
  EXPECT_EQ(result.end, CgEnd::kConverged);
  for (Index i = 0; i < kSize; ++i) EXPECT_NEAR(result.step.s[i], static_cast<double>((i + 1) * (kSize - i)), 1e-9);
  const double lowest = 2 - 2 * std::cos(std::numbers::pi / (kSize + 1));
  EXPECT_NEAR(result.progress.smallest_ritz_value, lowest, 1e-9);
  EXPECT_NEAR(result.progress.largest_ritz_value, 4 - lowest, 1e-9);
}

TEST(TruncatedCg, EndsOnTheBoundaryOfItsNormWithTheModelsDecrease) {
  for (const double shift : {0.0, -0.5}) {
    Workspace workspace;
    const auto matrix = laplacian_1d(workspace, 30, shift);
    const auto norm = laplacian_1d(workspace, 30, 1);
    const Vector g = random_vector(matrix->space(), 1);
    CgSettings settings;
    settings.norm = norm.get();
    settings.radius = shift < 0 ? 1e3 : 6;
    const CgResult result = truncated_cg(*matrix, g, settings);
    EXPECT_EQ(result.end, shift < 0 ? CgEnd::kNegativeCurvature : CgEnd::kBoundary);
    const Vector &s = result.step.s;
    Vector image(s.space());
    EXPECT_NEAR(std::sqrt(norm->apply_and_dot(s, image)) / settings.radius, 1, 1e-12);
    EXPECT_NEAR(-(dot(g, s) + matrix->apply_and_dot(s, image) / 2) / result.step.predicted_decrease, 1, 1e-10);
  }
}

TEST(MultigridCycle, IsSymmetricAndPositiveEvenIfTheMatrixIsIndefinite) {
  for (const double shift : {0.0, -0.1}) {
    Workspace workspace;
    const auto matrix = laplacian_2d(workspace, 15, 15, shift);
    const MultigridCycle cycle(Hierarchy(matrix, linear_transfers(matrix->space(), 15, 15, 1)));
    const Dense inverse = dense_copy(cycle);
    for (std::size_t i = 0; i < inverse.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) ASSERT_NEAR(inverse[i][j], inverse[j][i], 1e-12);
    }
    EXPECT_TRUE(matrix_from_dense(workspace, inverse)->direct_solver(nullptr)->factorize(0));
    const Vector direction = cycle.negative_direction();
    ASSERT_EQ(static_cast<bool>(direction), shift < 0);
    Vector image(matrix->space());
    if (direction) {
      EXPECT_LT(matrix->apply_and_dot(direction, image), 0);
    }
  }
}

}  // namespace
}  // namespace mlopt::test
