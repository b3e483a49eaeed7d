// The shape of a grid of unknowns. Axes that it does not have are one node long.
#pragma once

#include <array>

#include "linalg/workspace.hpp"

namespace mlopt {

constexpr int kAxes = 3;

enum class Side { kFixed, kFree, kPeriodic };

using Shape = std::array<Index, kAxes>;
using NodeOffset = std::array<int, kAxes>;

struct Grid {
  int dims = 1;
  int fields = 1;
  Shape shape{1, 1, 1};
  std::array<Side, kAxes> low{};
  std::array<Side, kAxes> high{};

  bool periodic(int axis) const { return low[axis] == Side::kPeriodic; }
  Index nodes() const { return shape[0] * shape[1] * shape[2]; }
  Index size() const { return nodes() * fields; }
  Shape coordinates(Index node) const {
    return {node % shape[0], node / shape[0] % shape[1], node / shape[0] / shape[1]};
  }
  // A line is the unknowns that share their second and third index.
  Index line_length() const { return shape[0] * fields; }
  Index lines() const { return shape[1] * shape[2]; }
  bool operator==(const Grid &other) const = default;
};

}  // namespace mlopt
