#include <gtest/gtest.h>

#include "linalg/csr_algebra.hpp"
#include "support/random_matrices.hpp"

namespace mlopt::test {
namespace {

bool rows_ascend(const Csr &a) {
  for (Index i = 0; i < a.row_count; ++i)
    for (Index k = a.row_start[i] + 1; k < a.row_start[i + 1]; ++k)
      if (a.columns[k - 1] >= a.columns[k]) return false;
  return true;
}

TEST(CsrAlgebra, AgreesWithDenseArithmetic) {
  Workspace workspace;
  for (int seed = 0; seed < 40; ++seed) {
    Dice dice(seed);
    const Index rows = 1 + dice.below(90);
    const Index inner = 1 + dice.below(90);
    const Csr a = random_csr(dice, rows, inner, dice.below(12 * rows));
    const Csr b = random_csr(dice, rows, inner, dice.below(12 * rows));
    const Csr sum = weighted_sum(workspace, a, -3, b);
    EXPECT_TRUE(rows_ascend(sum));
    Dense expected = dense_copy(a);
    const Dense other = dense_copy(b);
    for (Index i = 0; i < rows; ++i)
      for (Index j = 0; j < inner; ++j) expected[i][j] -= 3 * other[i][j];
    EXPECT_LE(dense_distance(dense_copy(sum), expected), 1e-13) << seed;
    const Csr transpose = transposed(workspace, a);
    EXPECT_TRUE(rows_ascend(transpose));
    EXPECT_EQ(dense_copy(transpose), dense_transpose(dense_copy(a)));
  }
}

TEST(CsrAlgebra, TripleProductTakesRowsThatShareColumnsTogether) {
  Workspace workspace;
  for (int seed = 0; seed < 27; ++seed) {
    Dice dice(seed);
    Dense r;
    for (const std::vector<double> &row : dense_copy(random_csr(dice, 12, 30, 50))) {
      for (Index copies = 1 + seed % 9 + dice.below(2); copies > 0; --copies)
        for (double &entry : r.emplace_back(row)) entry *= dice.between(1, 2);
    }
    const Csr a = random_csr(dice, 30, 30, 120);
    const Csr p = random_csr(dice, 30, 20, 70);
    const Dense expected = dense_product(r, dense_product(dense_copy(a), dense_copy(p)));
    EXPECT_LE(dense_distance(dense_copy(triple_product(workspace, csr_from_dense(r), a, p)), expected), 1e-13)
        << seed;
  }
}

TEST(CsrMatrix, OperationsAgreeWithTheirDefinitions) {
  Workspace workspace;
  for (int seed = 0; seed < 20; ++seed) {
    Dice dice(seed);
    const Index n = 1 + dice.below(40);
    const auto a = matrix_from_triplets(workspace, n, random_springs(dice, n, n, n, -1));
    const auto b = matrix_from_triplets(workspace, n, random_springs(dice, n, 2 * n, n, -1));
    const Dense dense = dense_copy(a->to_csr());
    EXPECT_EQ(dense_copy(*a), dense);
    const Vector x = random_vector(a->space(), seed);
    const Dense d = dense_copy(*a->diagonal_matrix(x));
    EXPECT_LE(dense_distance(dense_copy(*a->scaled(x)), dense_product(d, dense_product(dense, d))), 1e-14);

    Dense sum = dense_copy(*b);
    const Dense laplacian = dense_copy(*a->graph_laplacian());
    const Vector diagonal = a->diagonal();
    const Vector row_sums = a->absolute_row_sums();
    Vector residual(a->space());
    a->residual(diagonal, x, residual);
    for (Index i = 0; i < n; ++i) {
      double magnitude = 0;
      double image = 0;
      double degree = 0;
      for (Index j = 0; j < n; ++j) {
        sum[i][j] = dense[i][j] - 3 * sum[i][j];
        magnitude += std::abs(dense[i][j]);
        image += dense[i][j] * x[j];
        if (j != i) degree += dense[i][j] != 0 ? 1 : 0;
      }
      EXPECT_GE(find_entry(a->csr(), i, i), 0);
      EXPECT_EQ(d[i][i], x[i]);
      EXPECT_EQ(diagonal[i], dense[i][i]);
      EXPECT_EQ(laplacian[i][i], degree);
      EXPECT_NEAR(row_sums[i], magnitude, 1e-14);
      EXPECT_NEAR(residual[i], dense[i][i] - image, 1e-14);
    }
    EXPECT_LE(dense_distance(dense_copy(*a->plus(-3, *b)), sum), 1e-14);
  }
}

TEST(CsrSmoother, MinimizesAlongEachCoordinateWithinTheBox) {
  Workspace workspace;
  const auto a = matrix_from_dense(workspace, {{2, -1, 0, 0}, {-1, 2, 1, 0}, {0, 1, -1, 0}, {0, 0, 0, 0}});
  const Space &space = a->space();
  const Vector b = vector_from(space, {4, 1, 1, 1});
  Vector x = filled(space, kNotANumber);
  a->smooth(b, x, Sweep::kForwardFromZero);
  EXPECT_EQ(entries_from(x), (std::vector<double>{2, 1.5, 0, 0}));
  const Box box{filled(space, -kInfinity), vector_from(space, {1, 9, 9, 9})};
  x = vector_from(space, {0, 0, 3, 4});
  a->smooth(b, x, Sweep::kBackward, &box);
  EXPECT_EQ(entries_from(x), (std::vector<double>{1, -1, 3, 4}));
}

TEST(CsrSmoother, SweepsAreAdjointAndTheSameOnAnyThreads) {
  constexpr Index kSize = 60000;
  for (const Index reach : {Index{30}, Index{3000}, kSize}) {
    Workspace workspace;
    Dice dice(reach);
    const auto a = matrix_from_triplets(workspace, kSize, random_springs(dice, kSize, 2 * kSize, reach, 0.1));
    const Vector u = random_vector(a->space(), 1);
    const Vector v = random_vector(a->space(), 2);
    Vector forward(a->space());
    Vector backward = zeros(a->space());
    a->smooth(u, forward, Sweep::kForwardFromZero);
    a->smooth(v, backward, Sweep::kBackward);
    EXPECT_NEAR(dot(v, forward), dot(u, backward), 1e-9);

    workspace.threads = 3;
    const CsrMatrix again(a->space(), a->to_csr());
    again.smooth(u, backward, Sweep::kForwardFromZero);
    EXPECT_EQ(entries_from(backward), entries_from(forward));
  }
}

// In the order of the rows, each unknown would be twice the one before.
TEST(CsrSmoother, DoesNotOverflowOnAnIndefiniteMatrix) {
  Workspace workspace;
  const auto a = laplacian_1d(workspace, 5000, -1.5);
  Vector x(a->space());
  a->smooth(filled(a->space(), 1), x, Sweep::kForwardFromZero);
  EXPECT_LE(norm_inf(x), 10);
}

}  // namespace
}  // namespace mlopt::test
