#include "objective/grid_colouring.hpp"

#include <utility>

namespace mlopt {

GridColouring::GridColouring(const Grid &grid, const std::vector<NodeOffset> &offsets) : grid_(grid) {
  bool wraps = false;
  for (int axis = 0; axis < kAxes; ++axis) {
    Index width = 1;
    for (const NodeOffset &offset : offsets) width = std::max<Index>(width, 2 * std::abs(offset[axis]) + 1);
    const Index length = grid.shape[axis];
    width = std::min(width, length);
    long_cycles_end_[axis] = length;
    if (grid.periodic(axis) && width > 1) {  // whole cycles must fill the axis
      wraps = true;
      const Index cycles = length / width;
      width = (length + cycles - 1) / cycles;
      long_cycles_end_[axis] = (length - cycles * (width - 1)) * width;
    }
    periods_[axis] = static_cast<int>(width);
    count_ *= periods_[axis];
  }
  is_lattice_ = !wraps && find_lattice(offsets, count_);
}

bool GridColouring::find_lattice(const std::vector<NodeOffset> &offsets, int most) {
  constexpr int kLongestSearch = 150;
  for (int count = static_cast<int>(offsets.size()); count <= std::min(most, kLongestSearch); ++count) {
    std::vector<int> taken_by(count, -1);
    for (int steps = 0; steps < (grid_.shape[2] > 1 ? count * count : count); ++steps) {
      const NodeOffset trial{1, steps % count, steps / count};
      const bool distinct = std::all_of(offsets.begin(), offsets.end(), [&](const NodeOffset &offset) {
        const Index colour = modulo(offset[0] + Index{trial[1]} * offset[1] + Index{trial[2]} * offset[2], count);
        return std::exchange(taken_by[colour], steps) != steps;
      });
      if (!distinct) continue;
      steps_ = trial;
      count_ = count;
      return true;
    }
  }
  return false;
}

int GridColouring::along(int axis, Index node) const {
  const Index beyond = node - long_cycles_end_[axis];
  return static_cast<int>(beyond < 0 ? node % periods_[axis] : beyond % (periods_[axis] - 1));
}

}  // namespace mlopt
