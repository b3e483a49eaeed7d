#include <gtest/gtest.h>

#include <functional>
#include <numeric>

#include "levels/algebraic/algebraic_coarsening.hpp"
#include "levels/sparse_levels.hpp"
#include "linalg/csr_algebra.hpp"
#include "support/cycle_iterations.hpp"
#include "support/random_matrices.hpp"

namespace mlopt::test {
namespace {

constexpr Index kSide = 90;
constexpr Index kNodes = kSide * kSide;

// Springs along the edges of a free square lattice.
std::vector<Triplet> lattice(const std::function<double(Index x, Index y, int axis)> &stiffness) {
  std::vector<Triplet> triplets;
  for (Index i = 0; i < kNodes; ++i) {
    if (i % kSide > 0) add_spring(triplets, i, i - 1, stiffness(i % kSide, i / kSide, 0));
    if (i >= kSide) add_spring(triplets, i, i - kSide, stiffness(i % kSide, i / kSide, 1));
  }
  return triplets;
}

std::vector<Triplet> uniform_lattice() {
  return lattice([](Index, Index, int) { return 1.0; });
}

AlgebraicHints with_vectors(int block_size, int count, std::vector<double> vectors) {
  return {block_size, std::make_shared<std::vector<double>>(std::move(vectors)), count, {}};
}

// Also checks that the levels are cheap: small at the bottom, and with few entries in all.
int iterations_on(const std::shared_ptr<const Matrix> &matrix, const AlgebraicHints &hints = {}) {
  const Hierarchy hierarchy(matrix, *make_algebraic_coarsening(hints));
  EXPECT_LE(hierarchy.matrix(hierarchy.size() - 1).space().size(), 300);
  Index entries = 0;
  for (int depth = 0; depth < hierarchy.size(); ++depth)
    entries += entry_count(*entries_of(hierarchy.matrix(depth)));
  EXPECT_LE(entries, 4 * entry_count(*entries_of(*matrix)));
  return cycle_iterations(hierarchy);
}

// By classical coarsening, and by aggregation.
void expect_fast(const std::vector<Triplet> &triplets, Index n = kNodes) {
  Workspace workspace;
  const auto matrix = matrix_from_triplets(workspace, n, triplets);
  EXPECT_LE(iterations_on(matrix), 14);
  EXPECT_LE(iterations_on(matrix, with_vectors(1, 1, std::vector<double>(n, 1))), 25);
}

TEST(SparseTransfer, RestrictsByTheTransposeAndFormsTheGalerkinProduct) {
  for (int seed = 0; seed < 30; ++seed) {
    Workspace workspace;
    Dice dice(seed);
    const Index n = 2 + dice.below(70);
    const auto a = matrix_from_triplets(workspace, n, random_springs(dice, n, 3 * n, n, -1));
    const SparseTransfer transfer(a->space(), random_csr(dice, n, 1 + dice.below(n), 2 * n));
    const Dense p = dense_copy(transfer.prolongation());
    const Dense r = dense_transpose(p);
    const Vector fine = random_vector(transfer.fine(), seed);
    const Vector coarse = random_vector(transfer.coarse(), seed);
    EXPECT_LE(dense_distance({entries_from(transfer.restricted(fine))}, dense_product({entries_from(fine)}, p)),
              1e-13);
    EXPECT_LE(dense_distance({entries_from(transfer.prolonged(coarse))}, dense_product({entries_from(coarse)}, r)),
              1e-13);
    EXPECT_LE(
        dense_distance(dense_copy(*transfer.galerkin(*a)), dense_product(r, dense_product(dense_copy(*a), p))),
        1e-12);
  }
}

TEST(SparseLevels, ContinuesALargeCoarsestLevelAlgebraically) {
  Workspace workspace;
  const auto a = laplacian_2d(workspace, 99, 99);
  const SparseLevels levels(workspace, 99 * 99, {std::make_shared<Csr>(linear_prolongation(99, 99))},
                            make_algebraic_coarsening());
  const Coarsenings rules = levels.coarsenings(0, *a);
  ASSERT_EQ(rules.size(), 2);
  EXPECT_EQ(rules[1]->name(), "algebraic");
  const Hierarchy hierarchy(a, *rules[0]);
  EXPECT_EQ(hierarchy.transfers()[0], levels.transfer(0));
  EXPECT_GT(hierarchy.size(), 2);
  EXPECT_LE(cycle_iterations(hierarchy), 12);
}

TEST(Algebraic, SingularLaplacian) { expect_fast(uniform_lattice()); }

TEST(Algebraic, JumpsInTheCoefficient) {
  expect_fast(lattice([](Index x, Index y, int) { return x % 17 < 9 && y % 13 < 7 ? 1e6 : 1.0; }));
}

TEST(Algebraic, AnisotropyThatTurns) {
  expect_fast(lattice([](Index x, Index, int axis) { return (x < kSide / 2) == (axis == 0) ? 1e-3 : 1.0; }));
}

TEST(Algebraic, FloatingPiecesAndEmptyRows) {
  expect_fast(
      lattice([](Index x, Index y, int axis) { return (axis == 0 ? x : y) % 7 == 0 || x < 20 ? 0.0 : 1.0; }));
}

TEST(Algebraic, MaskedRows) {
  std::vector<Triplet> triplets = uniform_lattice();
  const auto masked = [](Index i) { return i % kSide % 30 < 11 && i / kSide % 20 < 9; };
  for (Triplet &t : triplets)
    if (t.row != t.column && (masked(t.row) || masked(t.column))) t.value = 0;
  expect_fast(triplets);
}

TEST(Algebraic, ADenseRow) {
  std::vector<Triplet> triplets = uniform_lattice();
  for (Index i = 0; i < kNodes; ++i) add_spring(triplets, i, kNodes, 1e-3);
  expect_fast(triplets, kNodes + 1);
}

TEST(Algebraic, RandomNumbering) {
  std::vector<Index> number(kNodes);
  std::iota(number.begin(), number.end(), 0);
  Dice dice(1);
  for (Index i = 1; i < kNodes; ++i) std::swap(number[i], number[dice.below(i + 1)]);
  std::vector<Triplet> triplets = uniform_lattice();
  for (Triplet &t : triplets) t = {number[t.row], number[t.column], t.value};
  expect_fast(triplets);
}

TEST(Algebraic, ARandomGraphDoesNotFillIn) {
  Dice dice(1);
  expect_fast(random_springs(dice, kNodes, 3 * kNodes, kNodes / 4, 0.5));
}

TEST(Algebraic, AnyScaleOfTheMatrix) {
  for (const double scale : {1e-100, 1e100}) expect_fast(lattice([=](Index, Index, int) { return scale; }));
}

TEST(Algebraic, UnknownsScaledOneByOne) {
  Workspace workspace;
  const auto a = laplacian_2d(workspace, kSide, kSide);
  Vector factors = random_vector(a->space(), 1);
  for (Index i = 0; i < kNodes; ++i) factors[i] = std::pow(100, factors[i]);
  EXPECT_LE(iterations_on(a->scaled(factors)), 16);
}

TEST(Algebraic, MatricesThatNeedOnlySmoothingAreNotFactorized) {
  Workspace workspace;
  const auto a = laplacian_2d(workspace, kSide, kSide);
  EXPECT_LE(iterations_on(a->identity()), 1);
  EXPECT_LE(iterations_on(a->identity()->plus(-0.1, *a)), 10);
  EXPECT_LE(iterations_on(a->identity()->plus(1e-3, *a)), 3);
}

TEST(Algebraic, IndefiniteMatricesGiveAPositiveCycle) {
  for (const double shift : {-0.01, -0.5, -3.0, -4.0, -10.0}) {
    Workspace workspace;
    const auto a = laplacian_2d(workspace, kSide, kSide, shift);
    const MultigridCycle cycle(Hierarchy(a, *make_algebraic_coarsening()));
    const Vector b = random_vector(a->space(), 1);
    Vector x(a->space());
    cycle.multiply(b, x);
    EXPECT_TRUE(all_finite(x)) << shift;
    EXPECT_GE(dot(b, x), 0) << shift;
  }
}

// A strip of bars along the edges and diagonals of cells `aspect` times as wide as high, clamped at one end.
// It is as stiff along one axis as along the other.
std::shared_ptr<const Matrix> truss(Workspace &workspace, const Grid &grid, double aspect) {
  const Index nx = grid.shape[0];
  std::vector<Triplet> triplets;
  for (Index i = 0; i < grid.nodes(); ++i) {
    for (const auto &[dx, dy] : {std::pair{1, 0}, {0, 1}, {1, 1}, {-1, 1}}) {
      const Index j = i + dx + nx * dy;
      if (i % nx + dx < 0 || i % nx + dx >= nx || j >= grid.nodes()) continue;
      const std::array<double, 4> stretch{aspect * dx, 1.0 * dy, -aspect * dx, -1.0 * dy};
      const std::array<Index, 4> unknowns{2 * i, 2 * i + 1, 2 * j, 2 * j + 1};
      const double stiffness = dy == 0   ? 1 / std::pow(aspect, 4)
                               : dx == 0 ? 1 + aspect * aspect - 1 / (aspect * aspect)
                                         : 0.5 / (aspect * aspect);
      for (int k = 0; k < 16; ++k)
        triplets.push_back({unknowns[k / 4], unknowns[k % 4], stiffness * stretch[k / 4] * stretch[k % 4]});
    }
    if (i % nx == 0) triplets.insert(triplets.end(), {{2 * i, 2 * i, 1}, {2 * i + 1, 2 * i + 1, 1}});
  }
  return matrix_from_triplets(workspace, grid.size(), triplets);
}

TEST(Algebraic, RigidBodyModesAreReproducedWhetherGivenOrInferredFromTheGrid) {
  constexpr double kAspect = 1.25;
  const Grid grid{.dims = 2, .fields = 2, .shape = {300, 20, 1}};
  const Index n = grid.size();
  std::vector<double> modes(4 * n);  // the last is zero, and must be left out
  for (Index i = 0; i < n; i += 2) {
    const Index line = i / grid.line_length();
    modes[i] = modes[n + i + 1] = 1;
    modes[2 * n + i] = -static_cast<double>(line);
    modes[2 * n + i + 1] = kAspect * static_cast<double>(i / 2 % grid.shape[0]);
  }
  Workspace workspace;
  const auto a = truss(workspace, grid, kAspect);
  const int given = iterations_on(a, with_vectors(2, 4, modes));
  EXPECT_LE(given, 20);
  EXPECT_LE(iterations_on(a, {1, nullptr, 0, grid}), given + 1);
  const int translations_only = iterations_on(a, {2, nullptr, 0, {}});
  EXPECT_GT(translations_only, given + 5);
  EXPECT_EQ(iterations_on(a), translations_only);  // the pattern shows the block size
}

TEST(Algebraic, LevelsAreTheSameOnAnyThreads) {
  for (const int block_size : {1, 2}) {
    std::vector<std::vector<double>> results;
    for (const int threads : {1, 3}) {
      Workspace workspace;
      workspace.threads = threads;
      const auto a = laplacian_2d(workspace, 240, 200);
      const MultigridCycle cycle(Hierarchy(a, *make_algebraic_coarsening({block_size, nullptr, 0, {}})));
      Vector x(a->space());
      cycle.multiply(random_vector(a->space(), 1), x);
      results.push_back(entries_from(x));
    }
    EXPECT_EQ(results[0], results[1]);
  }
}

}  // namespace
}  // namespace mlopt::test
