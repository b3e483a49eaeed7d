#include "gallery/meshes/ring_mesh.hpp"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>
#include <stdexcept>

#include "gallery/meshes/triangulation.hpp"

namespace mlopt::gallery {
namespace {

constexpr double kHoleRadius = 0.3;
constexpr double kLobeHeight = 0.1;
// These two are shares of the spacing, from one extreme to the other. More could fold a triangle over.
constexpr double kScatterAlong = 0.5;
constexpr double kScatterAcross = 0.4;
constexpr double kSpacingOnRing = 1.155;  // that of equilateral triangles, in units of the rings' distance
constexpr double kSizePerRing = 2.25;
constexpr int64_t kLargestSize = 40000;  // so that 32 bits number the nodes

struct Ring {
  int64_t first = 0;
  int64_t count = 0;
  std::vector<double> turns;  // each node's angle, and the first's again a whole turn later
};

Ring add_ring(double radius, double spacing, bool on_boundary, Mesh &mesh) {
  const double turn = 2 * std::numbers::pi;
  Ring ring{std::ssize(mesh.points), std::llround(turn * radius / (kSpacingOnRing * spacing)), {}};
  const std::vector<double> noise = uniform_numbers(2 * ring.count, ring.first + ring.count);
  const double scatter = on_boundary ? 0 : 1;
  for (int64_t i = 0; i < ring.count; ++i) {
    const double place = static_cast<double>(i) + scatter * kScatterAlong * (noise[2 * i] - 0.5);
    ring.turns.push_back(place / static_cast<double>(ring.count));
    const std::complex<double> w = std::polar(
        radius + scatter * kScatterAcross * spacing * (noise[2 * i + 1] - 0.5), turn * ring.turns.back());
    const std::complex<double> cube = w * w * w;
    const std::complex<double> z = w + kLobeHeight * cube * cube;
    mesh.points.push_back({z.real(), z.imag()});
  }
  ring.turns.push_back(ring.turns.front() + 1);
  return ring;
}

// Goes round both rings at once, and steps along the one whose next edge is behind.
void join_rings(const Ring &inner, const Ring &outer, Mesh &mesh) {
  const auto node = [](const Ring &ring, int64_t i) { return ring.first + i % ring.count; };
  const auto middle = [](const Ring &ring, int64_t i) {
    return i < ring.count ? ring.turns[i] + ring.turns[i + 1] : 4;
  };
  for (int64_t i = 0, j = 0; i < inner.count || j < outer.count;) {
    const bool step_inner = middle(inner, i) < middle(outer, j);
    mesh.triangles.push_back(
        {node(inner, i), node(outer, j), step_inner ? node(inner, i + 1) : node(outer, j + 1)});
    ++(step_inner ? i : j);
  }
}

}  // namespace

RingMesh flower_mesh(int64_t size, bool free_rim) {
  if (size > kLargestSize)
    throw std::invalid_argument("the size of this mesh is at most " + std::to_string(kLargestSize));
  const int64_t gaps = std::max<int64_t>(std::llround(static_cast<double>(size) / kSizePerRing), 3) + 1;
  const double spacing = (1 - kHoleRadius) / static_cast<double>(gaps);
  RingMesh mesh;
  std::vector<Ring> rings(gaps + 1);
  for (int64_t r = 1; r <= gaps; ++r) {
    rings[r] = add_ring(kHoleRadius + spacing * static_cast<double>(r), spacing, r == gaps, mesh);
    if (r < gaps || free_rim) mesh.ring_start.push_back(std::ssize(mesh.points));
  }
  rings[0] = add_ring(kHoleRadius, spacing, true, mesh);
  for (int64_t r = 0; r < gaps; ++r) join_rings(rings[r], rings[r + 1], mesh);
  flip_to_delaunay(mesh);
  return mesh;
}

}  // namespace mlopt::gallery
