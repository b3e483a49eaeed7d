// The order in which a smoothing sweep visits the lines of a grid.
//
// The lines fall into tiles that depend on the grid alone. Tiles of one colour do not touch, so threads take them
// at once. Within a tile the lines go 0, 2, 1, 4, 3, ... along each axis, counted from one that the next level
// keeps: this has the effect of a sweep over the even lines and one over the odd, in a single pass through memory.
#pragma once

#include <array>
#include <tuple>
#include <vector>

#include "linalg/stencil/lines.hpp"

namespace mlopt {

// The parity of the nodes along an axis that coarsening keeps.
inline int kept_parity(const Grid &grid, int axis) { return grid.low[axis] == Side::kFixed ? 1 : 0; }

class SweepOrder {
 public:
  SweepOrder(Arena &arena, const Grid &grid, const LineOffset &reach);

  static constexpr int kColours = 4;
  Index tile_count(int colour) const { return axes_[0].block_count(colour % 2) * axes_[1].block_count(colour / 2); }

  // Calls body(line, next) for the lines of a tile, where the last is its own next.
  template <class Body>
  void for_tile(int colour, Index tile, bool backward, const Body &body) const {
    const Index across = axes_[0].block_count(colour % 2);
    Line due{0, 0, -1};
    axes_[1].for_block(2 * (tile / across) + colour / 2, backward, [&](Index k) {
      axes_[0].for_block(2 * (tile % across) + colour % 2, backward, [&](Index j) {
        const Line next = line_at(grid_, j, k);
        if (due.exists()) body(due, next);
        due = next;
      });
    });
    if (due.exists()) body(due, due);
  }

  // Whether a forward sweep visits one line before another that it is coupled to.
  bool precedes(const Line &first, const Line &second) const { return rank(first) < rank(second); }

 private:
  struct Axis {
    std::vector<Index> block_start;
    Array<Index> visits;    // the indices, in order
    Array<Index> position;  // the inverse
    Array<char> colour;

    Index block_count(int of_colour) const { return (static_cast<Index>(block_start.size()) - of_colour) / 2; }
    template <class Body>
    void for_block(Index block, bool backward, const Body &body) const {
      const Index begin = block_start[block];
      const Index end = block_start[block + 1];
      for (Index step = begin; step < end; ++step) body(visits[backward ? end - 1 - (step - begin) : step]);
    }
  };
  static Axis ordered_axis(Arena &arena, const Grid &grid, int axis, Index shortest_block);

  std::tuple<int, Index, Index> rank(const Line &line) const {
    return {axes_[0].colour[line.j] + 2 * axes_[1].colour[line.k], axes_[1].position[line.k],
            axes_[0].position[line.j]};
  }

  Grid grid_;
  std::array<Axis, 2> axes_;
};

}  // namespace mlopt
