// Seeded random grids and stencils, with the dense matrix that the interface says they stand for.
#pragma once

#include <random>
#include <set>

#include "linalg/stencil_import.hpp"
#include "support/matrices.hpp"

namespace mlopt::test {

struct RandomStencil {
  Grid grid;
  std::vector<NodeOffset> offsets;
  std::vector<double> values;  // as mlopt_problem_set_hessian takes them; NaN where they are to be ignored
  Dense dense;

  std::shared_ptr<const Matrix> matrix(Workspace &workspace) const {
    return matrix_from_stencil(Space(workspace, 0, grid.size()), grid, offsets, values.data());
  }
};

inline Grid random_grid(std::mt19937 &random, Index most_unknowns = 260) {
  for (;;) {
    Grid grid{.dims = static_cast<int>(1 + random() % 3),
              .fields = random() % 3 == 0 ? static_cast<int>(2 + random() % 2) : 1};
    for (int axis = 0; axis < grid.dims; ++axis) {
      grid.shape[axis] = static_cast<Index>(1 + random() % (random() % 3 == 0 ? 70 : 9));
      grid.low[axis] = static_cast<Side>(random() % 3);
      grid.high[axis] = grid.periodic(axis) ? Side::kPeriodic : static_cast<Side>(random() % 2);
    }
    if (grid.size() <= most_unknowns) return grid;
  }
}

// -1 outside the grid.
inline Index neighbour_node(const Grid &grid, Index node, const NodeOffset &offset) {
  Index neighbour = 0;
  Index stride = 1;
  for (int axis = 0; axis < kAxes; ++axis) {
    const Index length = grid.shape[axis];
    Index at = node / stride % length + offset[axis];
    if (grid.periodic(axis)) at = (at + 8 * length) % length;
    if (at < 0 || at >= length) return -1;
    neighbour += at * stride;
    stride *= length;
  }
  return neighbour;
}

// Symmetric and diagonally dominant.
inline RandomStencil random_stencil(std::mt19937 &random, const Grid &grid) {
  std::set<NodeOffset> distinct{{}};
  const int reach = 1 + static_cast<int>(random() % 3) / 2;
  for (auto pairs = 1 + random() % 6; pairs > 0; --pairs) {
    NodeOffset offset{};
    for (int axis = 0; axis < grid.dims; ++axis)
      offset[axis] = static_cast<int>(random() % (2 * reach + 1)) - reach;
    distinct.insert({offset, {-offset[0], -offset[1], -offset[2]}});
  }
  RandomStencil stencil{
      grid, {distinct.begin(), distinct.end()}, {}, Dense(grid.size(), std::vector<double>(grid.size()))};
  const auto count = static_cast<Index>(distinct.size());
  const Index fields = grid.fields;
  stencil.values.assign(grid.size() * fields * count, kNotANumber);
  std::uniform_real_distribution<double> uniform(-1, 1);
  for (Index row = 0; row < grid.size(); ++row) {
    for (Index entry = 0; entry < count; ++entry) {
      const Index other = neighbour_node(grid, row / fields, stencil.offsets[entry]);
      for (Index field = 0; other >= 0 && field < fields; ++field) {
        double &value = stencil.values[field + fields * (row % fields + fields * (entry + count * (row / fields)))];
        double &mirror =
            stencil.values[row % fields + fields * (field + fields * (count - 1 - entry + count * other))];
        if (std::isnan(value))
          mirror = value = uniform(random) + (&value == &mirror ? static_cast<double>(count * fields + 1) : 0);
        stencil.dense[row][other * fields + field] += value;
      }
    }
  }
  return stencil;
}

inline double largest_difference(const Dense &first, const Dense &second) {
  if (first.size() != second.size() || first[0].size() != second[0].size()) return kInfinity;
  double largest = 0;
  for (std::size_t i = 0; i < first.size(); ++i) {
    for (std::size_t j = 0; j < first[i].size(); ++j) {
      const double difference = std::abs(first[i][j] - second[i][j]);
      largest = std::isnan(difference) ? kInfinity : std::max(largest, difference);
    }
  }
  return largest;
}

}  // namespace mlopt::test
