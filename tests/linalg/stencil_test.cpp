// Stencil storage against dense matrices, over random shapes, sides, fields and stencils.
#include <gtest/gtest.h>

#include "linalg/error.hpp"
#include "support/random_grids.hpp"

namespace mlopt::test {
namespace {

template <class Check>
void for_random_stencils(int count, const Check &check) {
  for (int seed = 0; seed < count; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937 random(seed);
    const RandomStencil stencil = random_stencil(random, random_grid(random));
    Workspace workspace;
    const auto matrix = stencil.matrix(workspace);
    ASSERT_TRUE(matrix);
    check(stencil, *matrix);
  }
}

TEST(Stencil, ProductAndRowsAreThoseOfTheUsersValues) {
  for_random_stencils(150, [](const RandomStencil &stencil, const Matrix &matrix) {
    EXPECT_LT(largest_difference(dense_copy(matrix), stencil.dense), 1e-13);
    const Csr csr = matrix.to_csr();
    EXPECT_LT(largest_difference(dense_copy(csr), stencil.dense), 1e-13);
    if (const auto again = stencil_matrix_from_csr(matrix.space(), stencil.grid, csr)) {
      EXPECT_LT(largest_difference(dense_copy(*again), stencil.dense), 1e-13);
    }
    const Vector sums = matrix.absolute_row_sums();
    const Vector diagonal = matrix.diagonal();
    for (Index i = 0; i < sums.size(); ++i) {
      double sum = 0;
      for (const double value : stencil.dense[i]) sum += std::abs(value);
      EXPECT_GE(sums[i], sum - 1e-12);
      EXPECT_NEAR(diagonal[i], stencil.dense[i][i], 1e-13);
    }
  });
}

TEST(Stencil, SumsAndScalingsAreEntrywise) {
  for_random_stencils(60, [](const RandomStencil &stencil, const Matrix &matrix) {
    const Vector factors = random_vector(matrix.space(), 1);
    const auto laplacian = matrix.graph_laplacian();
    Dense expected = dense_copy(*laplacian);
    for (Index i = 0; i < factors.size(); ++i) {
      for (Index j = 0; j < factors.size(); ++j) {
        expected[i][j] = 3 * expected[i][j] + factors[i] * stencil.dense[i][j] * factors[j];
      }
    }
    EXPECT_LT(largest_difference(dense_copy(*matrix.scaled(factors)->plus(3, *laplacian)), expected), 1e-12);
  });
}

TEST(Stencil, LaplacianSumsSquaredDifferences) {
  for_random_stencils(60, [](const RandomStencil &stencil, const Matrix &matrix) {
    const Grid &grid = stencil.grid;
    const Vector x = random_vector(matrix.space(), 2);
    double expected = 0;
    for (Index i = 0; i < x.size(); ++i) {
      for (int axis = 0; axis < grid.dims; ++axis) {
        for (const int way : {-1, 1}) {
          NodeOffset offset{};
          offset[axis] = way;
          const Index other = neighbour_node(grid, i / grid.fields, offset);
          if (other >= 0) expected += std::pow(x[i] - x[other * grid.fields + i % grid.fields], 2) / 2;
          if (other < 0 && (way < 0 ? grid.low : grid.high)[axis] == Side::kFixed) expected += x[i] * x[i];
        }
      }
    }
    Vector image(x.space());
    EXPECT_NEAR(matrix.graph_laplacian()->apply_and_dot(x, image), expected, 1e-11);
  });
}

TEST(Stencil, BackwardSweepIsTheAdjointOfTheForwardOne) {
  for_random_stencils(150, [](const RandomStencil &, const Matrix &matrix) {
    const Space &space = matrix.space();
    const Vector u = random_vector(space, 1);
    const Vector v = random_vector(space, 2);
    Vector from_zero = filled(space, kNotANumber);
    Vector forward = zeros(space);
    Vector backward = zeros(space);
    matrix.smooth(u, from_zero, Sweep::kForwardFromZero);
    matrix.smooth(u, forward, Sweep::kForward);
    matrix.smooth(v, backward, Sweep::kBackward);
    EXPECT_LT(distance_inf(from_zero, forward), 1e-14);
    EXPECT_NEAR(dot(v, forward), dot(u, backward), 1e-13);
  });
}

TEST(Stencil, SweepsWithinABoxReachItsOptimalityConditions) {
  for_random_stencils(60, [](const RandomStencil &, const Matrix &matrix) {
    const Space &space = matrix.space();
    const Box box{filled(space, -0.02), filled(space, 0.03)};
    const Vector b = random_vector(space, 1);
    Vector x = zeros(space);
    for (int sweep = 0; sweep < 60; ++sweep) matrix.smooth(b, x, Sweep::kForward, &box);
    Vector r(space);
    matrix.residual(b, x, r);
    for (Index i = 0; i < x.size(); ++i) EXPECT_NEAR(std::clamp(x[i] + r[i], -0.02, 0.03), x[i], 1e-9);
  });
}

TEST(Stencil, SweepsGiveTheSameBitsOnAnyNumberOfThreads) {
  for (const Grid &grid :
       {Grid{2, 1, {300, 301, 1}, {Side::kFree, Side::kPeriodic}, {Side::kFree, Side::kPeriodic}},
        Grid{3, 1, {12, 130, 67}}}) {
    std::vector<std::vector<double>> results;
    for (const int threads : {1, 3}) {
      Workspace workspace;
      workspace.threads = threads;
      const std::vector<double> ones(grid.size(), 1);
      const Space space(workspace, 0, grid.size());
      const auto matrix = matrix_from_stencil(space, grid, {{}}, ones.data())->graph_laplacian();
      Vector x(space);
      matrix->smooth(random_vector(space, 1), x, Sweep::kForwardFromZero);
      matrix->smooth(random_vector(space, 2), x, Sweep::kBackward);
      results.push_back(entries_from(x));
    }
    EXPECT_TRUE(results[0] == results[1]);
  }
}

TEST(Stencil, UnsymmetricValuesAreRefusedByName) {
  Workspace workspace;
  const Grid grid{1, 1, {3, 1, 1}};
  const Space space(workspace, 0, 3);
  std::vector<double> values{0, 2, -1, -1, 2, -1, -0.5, 2, 0};
  const std::vector<NodeOffset> offsets{{-1, 0, 0}, {0, 0, 0}, {1, 0, 0}};
  try {
    matrix_from_stencil(space, grid, offsets, values.data());
    FAIL();
  } catch (const Failure &failure) {
    EXPECT_EQ(failure.status(), MLOPT_ERROR_ARGUMENT);
    EXPECT_NE(std::string(failure.what()).find("H(2, 1) = -0.5"), std::string::npos) << failure.what();
  }
  values[6] = kInfinity;
  EXPECT_FALSE(matrix_from_stencil(space, grid, offsets, values.data()));
}

}  // namespace
}  // namespace mlopt::test
