#include "gallery/meshes/triangulation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace mlopt::gallery {
namespace {

using Place = std::array<double, 2>;

constexpr int kMostFlipPasses = 20;

double area(const Place &a, const Place &b, const Place &c) {
  return ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])) / 2;
}

// Of the angle at a.
double cotangent(const Place &a, const Place &b, const Place &c) {
  return ((b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1])) / (2 * area(a, b, c));
}

// Row k lists the items whose key is k.
template <class Key>
SparseRows grouped(int64_t items, int64_t keys, const Key &key) {
  SparseRows groups{items, std::vector<int64_t>(keys + 1), std::vector<int64_t>(items), {}};
  for (int64_t item = 0; item < items; ++item) ++groups.row_start[key(item)];
  std::partial_sum(groups.row_start.begin(), groups.row_start.end(), groups.row_start.begin());
  for (int64_t item = items - 1; item >= 0; --item) groups.columns[--groups.row_start[key(item)]] = item;
  return groups;
}

// Corner 3 t + c is corner c of triangle t.
int64_t node_at(const Mesh &mesh, int64_t corner, int turn = 0) {
  return mesh.triangles[corner / 3][(corner + turn) % 3];
}

SparseRows corners_by_node(const Mesh &mesh) {
  return grouped(3 * std::ssize(mesh.triangles), std::ssize(mesh.points),
                 [&](int64_t corner) { return node_at(mesh, corner); });
}

// Each triangle takes part in at most one flip.
bool flip_once(Mesh &mesh) {
  const SparseRows corners = corners_by_node(mesh);
  const std::vector<Place> &p = mesh.points;
  std::vector<bool> changed(mesh.triangles.size());
  for (int64_t corner = 0; corner < corners.column_count; ++corner) {
    const int64_t a = node_at(mesh, corner);
    const int64_t b = node_at(mesh, corner, 1);
    if (a > b || changed[corner / 3]) continue;
    for (int64_t k = corners.row_start[b]; k < corners.row_start[b + 1]; ++k) {
      const int64_t twin = corners.columns[k];
      if (changed[twin / 3] || node_at(mesh, twin, 1) != a) continue;
      const int64_t c = node_at(mesh, corner, 2);
      const int64_t d = node_at(mesh, twin, 2);
      if (cotangent(p[c], p[a], p[b]) + cotangent(p[d], p[b], p[a]) > -1e-9) break;
      mesh.triangles[corner / 3] = {c, a, d};
      mesh.triangles[twin / 3] = {d, b, c};
      changed[corner / 3] = changed[twin / 3] = true;
    }
  }
  return std::find(changed.begin(), changed.end(), true) != changed.end();
}

// The triangle of `coarse` that holds each of the points, or -1. The points are sorted into square cells.
std::vector<int64_t> locate(const Mesh &coarse, const std::vector<Place> &points, int64_t count) {
  double extent = 0;
  for (const Place &point : points) extent = std::max({extent, std::abs(point[0]), std::abs(point[1])});
  const auto side = static_cast<int64_t>(std::sqrt(count)) + 1;
  const auto cell = [&](double x) {
    return std::clamp<int64_t>(std::llround((x / extent + 1) / 2 * static_cast<double>(side)), 0, side - 1);
  };
  const SparseRows cells =
      grouped(count, side * side, [&](int64_t i) { return cell(points[i][0]) + side * cell(points[i][1]); });
  std::vector<int64_t> holders(count, -1);
  for (int64_t t = 0; t < std::ssize(coarse.triangles); ++t) {
    const Place &a = coarse.points[coarse.triangles[t][0]];
    const Place &b = coarse.points[coarse.triangles[t][1]];
    const Place &c = coarse.points[coarse.triangles[t][2]];
    const auto [left, right] = std::minmax({cell(a[0]), cell(b[0]), cell(c[0])});
    const auto [bottom, top] = std::minmax({cell(a[1]), cell(b[1]), cell(c[1])});
    for (int64_t row = bottom; row <= top; ++row) {
      for (int64_t k = cells.row_start[left + side * row]; k < cells.row_start[right + 1 + side * row]; ++k) {
        const Place &x = points[cells.columns[k]];
        if (std::min({area(x, b, c), area(a, x, c), area(a, b, x)}) >= 0) holders[cells.columns[k]] = t;
      }
    }
  }
  return holders;
}

}  // namespace

double signed_area(const Mesh &mesh, const Triangle &triangle) {
  return area(mesh.points[triangle[0]], mesh.points[triangle[1]], mesh.points[triangle[2]]);
}

void flip_to_delaunay(Mesh &mesh) {
  for (int pass = 0; pass < kMostFlipPasses; ++pass)
    if (!flip_once(mesh)) return;
}

SparseRows neighbours(const Mesh &mesh, int64_t unknown_nodes) {
  const SparseRows corners = corners_by_node(mesh);
  SparseRows result{.column_count = unknown_nodes, .columns = {}, .values = {}};
  for (int64_t node = 0; node < unknown_nodes; ++node) {
    for (int64_t k = corners.row_start[node]; k < corners.row_start[node + 1]; ++k)
      for (const int64_t other : mesh.triangles[corners.columns[k] / 3])
        if (other < unknown_nodes) result.columns.push_back(other);
    const auto first = result.columns.begin() + result.row_start.back();
    std::sort(first, result.columns.end());
    result.columns.erase(std::unique(first, result.columns.end()), result.columns.end());
    result.row_start.push_back(std::ssize(result.columns));
  }
  return result;
}

SparseRows interpolation(const Mesh &coarse, int64_t coarse_unknowns, const Mesh &fine, int64_t fine_unknowns) {
  const std::vector<int64_t> holders = locate(coarse, fine.points, fine_unknowns);
  SparseRows result{.column_count = coarse_unknowns, .columns = {}, .values = {}};
  for (int64_t i = 0; i < fine_unknowns; ++i) {
    for (int c = 0; c < 3 && holders[i] >= 0; ++c) {
      const auto node = [&](int turn) { return node_at(coarse, 3 * holders[i] + c, turn); };
      if (node(0) >= coarse_unknowns) continue;
      result.columns.push_back(node(0));
      result.values.push_back(area(fine.points[i], coarse.points[node(1)], coarse.points[node(2)]) /
                              signed_area(coarse, coarse.triangles[holders[i]]));
    }
    result.row_start.push_back(std::ssize(result.columns));
  }
  return result;
}

}  // namespace mlopt::gallery
