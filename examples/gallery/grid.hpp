// A uniform grid on the unit interval, square or cube. A fixed side lies one spacing beyond the last unknown, and
// a free side lies on it.
#pragma once

#include <mlopt.h>

#include <algorithm>
#include <array>
#include <cstdint>

namespace mlopt::gallery {

using Node = std::array<int64_t, 3>;
using Point = std::array<double, 3>;
using Offset = std::array<int, 3>;

// The default is an axis that the grid does not use: one node, of unit width.
struct Axis {
  int64_t count = 1;
  int low = MLOPT_BOUNDARY_PERIODIC;
  int high = MLOPT_BOUNDARY_PERIODIC;

  bool periodic() const { return low == MLOPT_BOUNDARY_PERIODIC; }
  bool free_low() const { return low == MLOPT_BOUNDARY_FREE; }
  bool free_high() const { return high == MLOPT_BOUNDARY_FREE; }
  int free_sides() const { return (free_low() ? 1 : 0) + (free_high() ? 1 : 0); }
  int64_t intervals() const { return periodic() ? count : std::max<int64_t>(count + 1 - free_sides(), 1); }
  double spacing() const { return 1.0 / static_cast<double>(intervals()); }

  // The index may lie between nodes or beyond them.
  template <class Index>
  double position(Index index) const {
    return (static_cast<double>(index) + (low == MLOPT_BOUNDARY_FIXED ? 1 : 0)) / static_cast<double>(intervals());
  }

  // The trapezoid rule's weight, in spacings.
  double weight(int64_t index) const {
    const bool starts = index == 0 && free_low();
    const bool ends = index == count - 1 && free_high();
    return starts == ends ? 1.0 : 0.5;
  }

  // Whether the domain holds the edge from index - 1 to index.
  bool has_edge(int64_t index) const { return !(index == 0 && free_low()) && !(index == count && free_high()); }
};

struct Grid {
  int dims = 0;  // 0 if the unknowns form no grid
  int fields = 1;
  std::array<Axis, 3> axes;

  int64_t nodes() const { return axes[0].count * axes[1].count * axes[2].count; }
  int64_t unknowns() const { return fields * nodes(); }
  double cell_volume() const { return axes[0].spacing() * axes[1].spacing() * axes[2].spacing(); }

  int64_t number(const Node &node) const { return node[0] + axes[0].count * (node[1] + axes[1].count * node[2]); }
  Node node(int64_t number) const {
    const int64_t line = number / axes[0].count;
    return {number % axes[0].count, line % axes[1].count, line / axes[1].count};
  }
  bool contains(const Node &node) const {
    return node[0] >= 0 && node[0] < axes[0].count && node[1] >= 0 && node[1] < axes[1].count && node[2] >= 0 &&
           node[2] < axes[2].count;
  }
  // The node at an offset from another, around any periodic axis. It may lie beyond the other sides.
  Node neighbour(Node node, const Offset &offset) const {
    for (int d = 0; d < 3; ++d) {
      node[d] += offset[d];
      if (axes[d].periodic()) node[d] = (node[d] % axes[d].count + axes[d].count) % axes[d].count;
    }
    return node;
  }
  Point position(const Node &node) const {
    return {axes[0].position(node[0]), axes[1].position(node[1]), axes[2].position(node[2])};
  }
};

inline Node shifted(const Node &node, const Offset &offset) {
  return {node[0] + offset[0], node[1] + offset[1], node[2] + offset[2]};
}

}  // namespace mlopt::gallery
