#include "gallery/energies/linear_elements.hpp"

#include <numeric>

#include "gallery/meshes/triangulation.hpp"

namespace mlopt::gallery {
namespace {

SparseRows with_fields(const SparseRows &graph, int fields) {
  SparseRows pattern{.column_count = fields * graph.column_count, .columns = {}, .values = {}};
  pattern.columns.reserve(graph.columns.size() * fields * fields);
  for (int64_t row = 0; row < pattern.column_count; ++row) {
    for (int64_t k = graph.row_start[row / fields]; k < graph.row_start[row / fields + 1]; ++k)
      for (int c = 0; c < fields; ++c) pattern.columns.push_back(fields * graph.columns[k] + c);
    pattern.row_start.push_back(std::ssize(pattern.columns));
  }
  return pattern;
}

}  // namespace

MeshProblem::MeshProblem(const Setting &setting, RingMesh mesh) : SlicedProblem(setting), mesh_(std::move(mesh)) {
  const SparseRows graph = neighbours(mesh_, mesh_.unknown_nodes());
  pattern_ = with_fields(graph, grid().fields);

  // Held nodes count as the ring beyond the last, so a triangle with no unknown goes to the end and is not used.
  const int64_t rings = slice_count();
  std::vector<int64_t> ring_of(mesh_.points.size(), rings);
  for (int64_t ring = 0; ring < rings; ++ring)
    std::fill(ring_of.begin() + mesh_.ring_start[ring], ring_of.begin() + mesh_.ring_start[ring + 1], ring);
  const auto innermost = [&](const Triangle &t) { return std::min({ring_of[t[0]], ring_of[t[1]], ring_of[t[2]]}); };
  element_start_.assign(rings + 2, 0);
  for (const Triangle &triangle : mesh_.triangles) ++element_start_[innermost(triangle) + 1];
  std::partial_sum(element_start_.begin(), element_start_.end(), element_start_.begin());

  std::vector<int64_t> next = element_start_;
  elements_.resize(mesh_.triangles.size());
  for (const Triangle &triangle : mesh_.triangles) {
    Element &element = elements_[next[innermost(triangle)]++];
    element.slice = static_cast<int32_t>(innermost(triangle));
    element.area = signed_area(mesh_, triangle);
    for (int a = 0; a < 3; ++a) {
      const Pair &from = mesh_.points[triangle[(a + 1) % 3]];
      const Pair &to = mesh_.points[triangle[(a + 2) % 3]];
      element.slopes[a] = {(from[1] - to[1]) / (2 * element.area), (to[0] - from[0]) / (2 * element.area)};
      element.nodes[a] = static_cast<int32_t>(triangle[a]);
      if (ring_of[triangle[a]] == rings) continue;
      ghost_slices_ = std::max(ghost_slices_, static_cast<int>(ring_of[triangle[a]] - element.slice));
      const auto first = graph.columns.begin() + graph.row_start[triangle[a]];
      const auto last = graph.columns.begin() + graph.row_start[triangle[a] + 1];
      for (int b = 0; b < 3; ++b)
        element.places[a][b] = static_cast<uint8_t>(std::find(first, last, triangle[b]) - first);
    }
  }
}

}  // namespace mlopt::gallery
