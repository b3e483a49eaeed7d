#include <gtest/gtest.h>

#include <functional>

#include "levels/adapted/adapted_coarsening.hpp"
#include "levels/adapted/adapted_transfer.hpp"
#include "levels/adapted/patch.hpp"
#include "levels/algebraic/algebraic_coarsening.hpp"
#include "linalg/stencil_import.hpp"
#include "support/cycle_iterations.hpp"
#include "support/random_matrices.hpp"

namespace mlopt::test {
namespace {

using Conductivity = std::function<double(const Shape &node)>;

// A spring from each node to those before it along the axes, or to all its neighbours, and to fixed sides.
std::shared_ptr<const Matrix> diffusion(Workspace &workspace, const Grid &grid, const Conductivity &conductivity,
                                        bool diagonals = false) {
  const Shape &n = grid.shape;
  std::vector<Triplet> triplets;
  for (Index i = 0; i < grid.size(); ++i) {
    const Shape node{i % n[0], i / n[0] % n[1], i / (n[0] * n[1])};
    for (int code = 0; code < 13; ++code) {
      const Shape other{node[0] + code % 3 - 1, node[1] + code / 3 % 3 - 1, node[2] + code / 9 - 1};
      bool joined = diagonals || code == 4 || code == 10 || code == 12;
      for (int axis = 0; axis < kAxes; ++axis) joined = joined && other[axis] >= 0 && other[axis] < n[axis];
      if (joined) add_spring(triplets, i, other[0] + n[0] * (other[1] + n[1] * other[2]), conductivity(node));
    }
    triplets.push_back({i, i, 0});
    for (int axis = 0; axis < grid.dims; ++axis) {
      if (node[axis] == 0 && grid.low[axis] == Side::kFixed) triplets.push_back({i, i, conductivity(node)});
      if (node[axis] == n[axis] - 1 && grid.high[axis] == Side::kFixed)
        triplets.push_back({i, i, conductivity(node)});
    }
  }
  return stencil_matrix_from_csr(Space(workspace, 0, grid.size()), grid,
                                 csr_from_triplets(grid.size(), grid.size(), triplets));
}

TEST(AdaptedTransfer, RestrictionAndGalerkinProductMatchTheProlongation) {
  for (int seed = 0; seed < 60; ++seed) {
    Workspace workspace;
    Dice dice(seed);
    Grid grid{.dims = 1 + seed % 3};
    for (int axis = 0; axis < grid.dims; ++axis) {
      grid.shape[axis] = 1 + dice.below(18 / grid.dims);
      grid.low[axis] = dice.below(2) == 0 ? Side::kFixed : Side::kFree;
      grid.high[axis] = dice.below(2) == 0 ? Side::kFixed : Side::kFree;
    }
    const auto a = diffusion(
        workspace, grid, [&](const Shape &) { return dice.between(-0.2, 1); }, seed % 2 == 0);
    ASSERT_NE(a, nullptr) << seed;
    const AdaptedTransfer transfer(*compact_stencil(*a));
    Dense r;
    for (Index c = 0; c < transfer.coarse().size(); ++c) {
      Vector unit = zeros(transfer.coarse());
      unit[c] = 1;
      r.push_back(entries_from(transfer.prolonged(unit)));
    }
    const Dense p = dense_transpose(r);
    const Vector fine = random_vector(a->space(), seed);
    EXPECT_LE(dense_distance({entries_from(transfer.restricted(fine))}, dense_product({entries_from(fine)}, p)),
              1e-13);
    const Dense expected = dense_product(r, dense_product(dense_copy(*a), p));
    EXPECT_LE(dense_distance(dense_copy(*transfer.galerkin(*a)), expected), 1e-11) << seed;
    EXPECT_LE(dense_distance(dense_copy(*transfer.galerkin(CsrMatrix(a->space(), a->to_csr()))), expected), 1e-11)
        << seed;
  }
}

// Springs of 1 and 3 in series.
TEST(AdaptedTransfer, KeepsTheFluxContinuous) {
  Workspace workspace;
  const auto a = diffusion(workspace, {.shape = {5, 1, 1}}, [](const Shape &node) { return node[0] < 3 ? 1 : 3; });
  const AdaptedTransfer transfer(*compact_stencil(*a));
  EXPECT_EQ(entries_from(transfer.prolonged(vector_from(transfer.coarse(), {4, 8}))),
            (std::vector<double>{2, 4, 7, 8, 4}));
}

TEST(AdaptedCoarsening, ConvergesFastOnInclusionsAtAnySize) {
  for (const Grid &grid : {Grid{.dims = 2, .shape = {127, 127, 1}}, Grid{.dims = 2, .shape = {300, 298, 1}},
                           Grid{.dims = 3, .shape = {40, 39, 38}}}) {
    Workspace workspace;
    const auto a = diffusion(workspace, grid, [&](const Shape &node) {
      double squares = 0;
      for (int axis = 0; axis < grid.dims; ++axis)
        squares += std::pow(
            std::fmod(2.3 * static_cast<double>(node[axis]) / static_cast<double>(grid.shape[axis]), 1) - 0.5, 2);
      return squares < 0.1 ? 1e6 : 1;
    });
    EXPECT_TRUE(needs_adapted_coarsening(*a));
    EXPECT_LE(cycle_iterations(Hierarchy(a, *make_adapted_coarsening(make_algebraic_coarsening()))), 14);
  }
}

TEST(AdaptedCoarsening, IsNotNeededForSmoothCoefficients) {
  Workspace workspace;
  const Grid grid{.dims = 2, .shape = {50, 50, 1}, .low = {Side::kFree, Side::kFree}};
  const auto a =
      diffusion(workspace, grid, [](const Shape &node) { return std::exp(0.2 * static_cast<double>(node[0])); });
  ASSERT_NE(compact_stencil(*a), nullptr);
  EXPECT_FALSE(needs_adapted_coarsening(*a));
}

}  // namespace
}  // namespace mlopt::test
