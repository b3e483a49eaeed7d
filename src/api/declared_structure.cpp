#include "api/declared_structure.hpp"

#include "linalg/csr_builder.hpp"

namespace mlopt {
namespace {

// The node at an offset from another, or -1 if that is beyond a side.
Index offset_node(const Grid &grid, Index node, const NodeOffset &offset) {
  Index neighbour = 0;
  Index stride = 1;
  for (int axis = 0; axis < grid.dims; stride *= grid.shape[axis++]) {
    const Index length = grid.shape[axis];
    Index position = node / stride % length + offset[axis];
    if (grid.periodic(axis)) position = (position % length + length) % length;
    if (position < 0 || position >= length) return -1;
    neighbour += stride * position;
  }
  return neighbour;
}

Csr stencil_pattern(Workspace &workspace, const Grid &grid, const std::vector<NodeOffset> &stencil) {
  return build_csr(workspace, grid.size(), grid.size(), [&](Index row, RowSum &sum) {
    for (const NodeOffset &offset : stencil) {
      const Index node = offset_node(grid, row / grid.fields, offset);
      for (int field = 0; node >= 0 && field < grid.fields; ++field) sum.add(node * grid.fields + field, 1);
    }
  });
}

}  // namespace

DeclaredStructure declared_structure(const LevelDescription &level, const Space &space) {
  DeclaredStructure structure{level.grid, nullptr};
  if (level.layout) {
    structure.pattern = {level.layout, &level.layout->pattern()};
  } else if (level.grid && !level.stencil.empty() && level.size <= kMaxSparseSize) {
    structure.pattern = std::make_shared<const Csr>(stencil_pattern(space.workspace(), *level.grid, level.stencil));
  }
  return structure;
}

}  // namespace mlopt
