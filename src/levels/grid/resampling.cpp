#include "levels/grid/resampling.hpp"

#include "linalg/stencil/line_sum.hpp"

namespace mlopt {
namespace {

struct Window {
  int count = 0;
  std::array<Index, 4> nodes{};
  std::array<double, 4> weights{};
};

Window window_at(const Grid &from, const Grid &to, int axis, Index node, int points) {
  const Index length = from.shape[axis];
  if (length == to.shape[axis]) return {1, {node}, {1}};
  const Index first_node = from.low[axis] == Side::kFixed ? 1 : 0;
  const double place = static_cast<double>(node + first_node) * static_cast<double>(intervals(from, axis)) /
                           static_cast<double>(intervals(to, axis)) -
                       static_cast<double>(first_node);
  const Index count = std::min<Index>(points, length);
  Index first = static_cast<Index>(std::floor(place)) - (count - 1) / 2;
  if (!from.periodic(axis)) first = std::clamp<Index>(first, 0, length - count);
  Window window;
  for (Index own = first; own < first + count; ++own) {
    double weight = 1;
    for (Index other = first; other < first + count; ++other) {
      if (other != own) weight *= (place - static_cast<double>(other)) / static_cast<double>(own - other);
    }
    if (weight == 0) continue;
    window.nodes[window.count] = modulo(own, length);
    window.weights[window.count++] = weight;
  }
  return window;
}

}  // namespace

Index intervals(const Grid &grid, int axis) {
  if (grid.periodic(axis)) return grid.shape[axis];
  return grid.shape[axis] - 1 + (grid.low[axis] == Side::kFixed ? 1 : 0) +
         (grid.high[axis] == Side::kFixed ? 1 : 0);
}

Vector resampled(const Vector &x, const Grid &from, const Space &space, const Grid &to, int points) {
  Vector result(space);
  std::array<Array<Window>, kAxes> windows;
  for (int axis = 0; axis < kAxes; ++axis) {
    windows[axis] = Array<Window>(to.shape[axis], space.arena());
    for (Index node = 0; node < to.shape[axis]; ++node)
      windows[axis][node] = window_at(from, to, axis, node, points);
  }
  const Index fields = to.fields;
  for_lines(space, to, 4 * to.size(), from.line_length(), [&](const Line &line, double *scratch) {
    const Window &along_j = windows[1][line.j];
    const Window &along_k = windows[2][line.k];
    LineBlend blend(from.line_length(), scratch);
    for (int k = 0; k < along_k.count; ++k) {
      for (int j = 0; j < along_j.count; ++j) {
        blend.add(along_j.weights[j] * along_k.weights[k],
                  x.data() + line_at(from, along_j.nodes[j], along_k.nodes[k]).number * from.line_length());
      }
    }
    const double *source = blend.finish();
    for (Index field = 0; field < fields; ++field) {
      double *out = result.data() + line.number * to.line_length() + field;
      for (const Window &window : windows[0]) {
        double sum = 0;
        for (int i = 0; i < window.count; ++i) sum += window.weights[i] * source[window.nodes[i] * fields + field];
        *out = sum;
        out += fields;
      }
    }
  });
  return result;
}

}  // namespace mlopt
