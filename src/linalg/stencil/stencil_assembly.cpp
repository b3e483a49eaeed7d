#include "linalg/stencil/stencil_assembly.hpp"

#include <atomic>

#include "linalg/array_kernels.hpp"

namespace mlopt {
namespace {

struct Contribution {
  BlockEntry block;
  BlockEntry mirror;
  NodeOffset nodes;
  LineOffset offset;
};

std::vector<Contribution> contributions(const Grid &grid, const std::vector<NodeOffset> &offsets) {
  std::vector<Contribution> list;
  for (int entry = 0; entry < static_cast<int>(offsets.size()); ++entry) {
    const std::optional<NodeOffset> nodes = folded(grid, offsets[entry]);
    if (!nodes) continue;
    const int opposite = opposite_entry(offsets, entry);
    for (int row = 0; row < grid.fields; ++row) {
      for (int column = 0; column < grid.fields; ++column) {
        const LineOffset offset{(*nodes)[2], (*nodes)[1], (*nodes)[0] * grid.fields + column - row};
        if (offset >= LineOffset{}) list.push_back({{entry, row, column}, {opposite, column, row}, *nodes, offset});
      }
    }
  }
  return list;
}

// Returns how many of the pairs differ.
MLOPT_VECTORIZED Index add_means(Index count, const double *first, const double *second, Index stride,
                                 double *out) {
  Index differing = 0;
  for (Index i = 0; i < count; ++i) differing += std::abs(first[i] - second[i]) > 1e-6 * std::abs(first[i]) ? 1 : 0;
  if (stride == 1) {
#pragma omp simd
    for (Index i = 0; i < count; ++i) out[i] += 0.5 * first[i] + 0.5 * second[i];
  } else {
    for (Index i = 0; i < count; ++i) out[i * stride] += 0.5 * first[i] + 0.5 * second[i];
  }
  return differing;
}

}  // namespace

int opposite_entry(const std::vector<NodeOffset> &offsets, int entry) {
  const NodeOffset opposite{-offsets[entry][0], -offsets[entry][1], -offsets[entry][2]};
  return static_cast<int>(std::find(offsets.begin(), offsets.end(), opposite) - offsets.begin());
}

std::optional<NodeOffset> folded(const Grid &grid, NodeOffset offset) {
  for (int axis = 0; axis < kAxes; ++axis) {
    if (grid.periodic(axis)) offset[axis] = static_cast<int>(offset[axis] % grid.shape[axis]);
    if (std::abs(Index{offset[axis]}) >= grid.shape[axis]) return std::nullopt;
  }
  return offset;
}

Assembled assemble_stencil(const Space &space, const Grid &grid, const std::vector<NodeOffset> &offsets,
                           const StencilSource &source) {
  const std::vector<Contribution> list = contributions(grid, offsets);
  std::vector<LineOffset> line_offsets;
  line_offsets.reserve(list.size());
  for (const Contribution &contribution : list) line_offsets.push_back(contribution.offset);
  StencilBuilder builder(space, grid, std::move(line_offsets));

  const Index nodes = grid.shape[0];
  std::atomic<bool> differs = false;
  const auto assemble_line = [&](const Line &line, double *scratch) {
    builder.clear_line(line.number);
    for (const Contribution &part : list) {
      const Line neighbour = line_beside(grid, line, part.nodes[1], part.nodes[2]);
      if (!neighbour.exists()) continue;
      const bool own_mirror = part.block.entry == part.mirror.entry && part.block.row == part.block.column;
      double *mirrored = own_mirror ? scratch : scratch + nodes;
      source.read(line, part.block, scratch);
      if (!own_mirror) source.read(neighbour, part.mirror, mirrored);
      double *out = builder.line(builder.find(part.offset), line.number) + part.block.row;
      for_shifted_runs(nodes, part.nodes[0], grid.periodic(0), [&](Index begin, Index count, Index other) {
        if (add_means(count, scratch + begin, mirrored + other, grid.fields, out + begin * grid.fields) > 0) {
          differs.store(true, std::memory_order_relaxed);
        }
      });
    }
    double largest = 0;
    for (int diagonal = 0; diagonal < builder.count(); ++diagonal) {
      largest = std::max(largest, kernel::max_magnitude(grid.line_length(), builder.line(diagonal, line.number)));
    }
    return largest < kInfinity ? 0.0 : 1.0;
  };
  if (for_lines(space, grid, grid.size() * builder.count(), 2 * nodes, assemble_line) > 0) return {};
  return {builder.finish(), differs.load()};
}

}  // namespace mlopt
