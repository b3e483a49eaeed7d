#include "linalg/stencil/sweep_order.hpp"

namespace mlopt {

SweepOrder::Axis SweepOrder::ordered_axis(Arena &arena, const Grid &grid, int axis, Index shortest_block) {
  constexpr Index kMaxBlocks = 64;
  const Index length = grid.shape[axis];
  // An even count lets the colours alternate around a periodic axis, and a power of two shares out evenly.
  Index blocks = 1;
  while (2 * blocks <= kMaxBlocks && 2 * blocks * shortest_block <= length + 1) blocks *= 2;
  if (blocks == 2) blocks = 1;

  Axis order{{0}, Array<Index>(length, arena), Array<Index>(length, arena), Array<char>(length, arena)};
  const int parity = kept_parity(grid, axis);
  Index step = 0;
  for (Index block = 0; block < blocks; ++block) {
    const Index begin = order.block_start.back();
    // A block of the first colour ends on kept lines, so that its neighbours follow it as odd lines do.
    const Index cut = length * (block + 1) / blocks;
    const Index end = block + 1 == blocks ? length : cut + (cut + parity + block + 1) % 2;
    order.block_start.push_back(end);
    const auto visit = [&](Index index) {
      if (index < begin || index >= end) return;
      order.colour[index] = static_cast<char>(block % 2);
      order.position[index] = step;
      order.visits[step++] = index;
    };
    for (Index kept = begin + (begin + parity) % 2; kept <= end; kept += 2) {
      visit(kept);
      visit(kept - 1);
    }
  }
  return order;
}

SweepOrder::SweepOrder(Arena &arena, const Grid &grid, const LineOffset &reach) : grid_(grid) {
  const bool flat = grid.shape[2] == 1;
  axes_[0] = ordered_axis(arena, grid, 1, std::max(reach.dj + 3, flat ? 16 : 32));
  axes_[1] = ordered_axis(arena, grid, 2, std::max(reach.dk + 3, 8));
}

}  // namespace mlopt
