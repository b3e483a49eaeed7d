// An unstructured mesh of a five-lobed plate with a hole: the image of the annulus 0.3 < |w| < 1 under
// z = w + w^6 / 10. Its nodes are scattered at random about rings, its triangles are Delaunay's, and their size
// varies fourfold. Meshes of different sizes share no interior node.
#pragma once

#include "gallery/problem.hpp"

namespace mlopt::gallery {

struct RingMesh : Mesh {
  // The unknown nodes are numbered ring by ring, outwards.
  std::vector<int64_t> ring_start{0};

  int64_t unknown_nodes() const { return ring_start.back(); }
};

// About size^2 nodes are unknown. Those around the hole are held, and so are those on the rim unless it is free.
RingMesh flower_mesh(int64_t size, bool free_rim);

}  // namespace mlopt::gallery
