// Operations on a mesh of triangles whose corners run anticlockwise.
#pragma once

#include "gallery/problem.hpp"

namespace mlopt::gallery {

using Triangle = std::array<int64_t, 3>;

double signed_area(const Mesh &mesh, const Triangle &triangle);

// Lawson's method: flips each edge whose opposite angles add up to more than a half turn.
void flip_to_delaunay(Mesh &mesh);

// For each of the first `unknown_nodes` nodes, those of them that share a triangle with it, itself included.
SparseRows neighbours(const Mesh &mesh, int64_t unknown_nodes);

// The values of the coarse mesh's hat functions at the fine mesh's nodes. A node outside the coarse mesh has an
// empty row, which suits a boundary that is held.
SparseRows interpolation(const Mesh &coarse, int64_t coarse_unknowns, const Mesh &fine, int64_t fine_unknowns);

}  // namespace mlopt::gallery
