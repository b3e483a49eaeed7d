// Colours the nodes of a grid so that no stencil covers two of one colour.
#pragma once

#include <vector>

#include "linalg/stencil/lines.hpp"

namespace mlopt {

class GridColouring {
 public:
  GridColouring(const Grid &grid, const std::vector<NodeOffset> &offsets);

  int count() const { return count_; }
  // Calls body(i, colour) with the colour of node i + shift of the line, for each i of a line. Where that node is
  // outside the grid it gets any colour.
  template <class Body>
  void for_nodes(const Line &line, int shift, const Body &body) const {
    const Index length = grid_.shape[0];
    if (!is_lattice_) {
      const int across = periods_[0] * (along(1, line.j) + periods_[1] * along(2, line.k));
      for (Index i = 0; i < length; ++i) body(i, across + along(0, modulo(i + shift, length)));
      return;
    }
    const Index origin = shift + steps_[1] * line.j + steps_[2] * line.k;
    for (Index first = 0; first < std::min<Index>(count_, length); ++first) {
      const int colour = static_cast<int>(modulo(origin + first, count_));
      for (Index i = first; i < length; i += count_) body(i, colour);
    }
  }

 private:
  bool find_lattice(const std::vector<NodeOffset> &offsets, int most);
  int along(int axis, Index node) const;

  Grid grid_;
  int count_ = 1;
  // Either the colour is (i + steps[1] j + steps[2] k) mod count, or it is a product of one cycle for each axis.
  bool is_lattice_ = false;
  NodeOffset steps_{1, 0, 0};
  NodeOffset periods_{};
  std::array<Index, kAxes> long_cycles_end_{};  // the cycles after this node are one shorter
};

}  // namespace mlopt
