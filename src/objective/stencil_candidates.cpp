#include "objective/stencil_candidates.hpp"

#include <set>

#include "linalg/stencil/stencil_assembly.hpp"
#include "objective/grid_colouring.hpp"

namespace mlopt {
namespace {

// The most node offsets that discovery tries: 13 x 13, or a little over 5 x 5 x 5.
constexpr std::size_t kWidestStencil = 170;

// The offsets within a reach along each axis, and within `steps` along all of them together.
Offsets within(const Grid &grid, const NodeOffset &reach, int steps) {
  Offsets offsets;
  for (int k = -reach[2]; k <= reach[2]; ++k) {
    for (int j = -reach[1]; j <= reach[1]; ++j) {
      for (int i = -reach[0]; i <= reach[0]; ++i) {
        if (std::abs(i) + std::abs(j) + std::abs(k) <= steps) offsets.push_back({i, j, k});
      }
    }
  }
  return offsets_that_fit(grid, offsets);
}

}  // namespace

Offsets offsets_that_fit(const Grid &grid, const std::vector<NodeOffset> &offsets) {
  std::set<NodeOffset> kept;
  for (const NodeOffset &offset : offsets) {
    if (const std::optional<NodeOffset> short_way = folded(grid, offset)) kept.insert(*short_way);
  }
  return {kept.begin(), kept.end()};
}

Offsets star_stencil(const Grid &grid) { return within(grid, {1, 1, 1}, 1); }
Offsets box_stencil(const Grid &grid, const NodeOffset &reach) {
  return within(grid, reach, reach[0] + reach[1] + reach[2]);
}

Offsets offsets_at_centre(const Grid &grid, const Operator &product, double relative_error) {
  const Shape centre{grid.shape[0] / 2, grid.shape[1] / 2, grid.shape[2] / 2};
  const Index first = (centre[0] + grid.shape[0] * line_at(grid, centre[1], centre[2]).number) * grid.fields;
  Vector probe = zeros(product.space());
  for (int field = 0; field < grid.fields; ++field) probe[first + field] = 1 / std::sqrt(1.0 + field);
  Vector column(product.space());
  product.apply(probe, column);
  const double negligible = relative_error * norm_inf(column);
  std::set<NodeOffset> offsets{{}};
  for (Index unknown = 0; unknown < grid.size(); ++unknown) {
    if (std::abs(column[unknown]) <= negligible) continue;
    const Shape node = grid.coordinates(unknown / grid.fields);
    NodeOffset offset;
    for (int axis = 0; axis < kAxes; ++axis) offset[axis] = static_cast<int>(node[axis] - centre[axis]);
    offsets.insert({offset, {-offset[0], -offset[1], -offset[2]}});
    if (offsets.size() > kWidestStencil) return {};
  }
  return offsets_that_fit(grid, {offsets.begin(), offsets.end()});
}

std::vector<Offsets> wide_stencils(const Grid &grid, const Operator &product, double relative_error) {
  std::vector<Offsets> stencils{offsets_at_centre(grid, product, relative_error)};
  if (stencils.front().empty()) return {};
  NodeOffset reach{1, 1, 1};
  for (const NodeOffset &offset : stencils.front()) {
    for (int axis = 0; axis < kAxes; ++axis) reach[axis] = std::max(reach[axis], offset[axis]);
  }
  for (int widening = 0; widening < 2; ++widening) {
    double nodes = 1;
    for (int axis = 0; axis < kAxes; ++axis)
      nodes *= static_cast<double>(std::min<Index>(2 * reach[axis] + 1, 2 * grid.shape[axis] - 1));
    if (nodes <= kWidestStencil) stencils.push_back(box_stencil(grid, reach));
    for (int &along : reach) ++along;
  }
  // A few far couplings would take a colour for each node between them.
  std::erase_if(stencils, [&](const Offsets &offsets) {
    return static_cast<std::size_t>(GridColouring(grid, offsets).count()) > 2 * kWidestStencil;
  });
  return stencils;
}

}  // namespace mlopt
