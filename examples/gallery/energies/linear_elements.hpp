// An energy int W(grad u) - load'u in linear elements on a mesh of triangles. A slice is a ring of its nodes.
#pragma once

#include <algorithm>
#include <cmath>

#include "gallery/energies/sliced.hpp"
#include "gallery/meshes/ring_mesh.hpp"

namespace mlopt::gallery {

// The mesh, its elements in the order of their innermost ring, and the pattern.
class MeshProblem : public SlicedProblem {
 public:
  MeshProblem(const Setting &setting, RingMesh mesh);

  int64_t unknowns() const final { return grid().fields * mesh_.unknown_nodes(); }
  const SparseRows *sparsity() const final { return &pattern_; }
  const RingMesh *mesh() const final { return &mesh_; }
  int64_t slice_count() const final { return std::ssize(mesh_.ring_start) - 1; }
  int64_t slice_start(int64_t slice) const final { return grid().fields * mesh_.ring_start[slice]; }
  int ghost_slices() const final { return ghost_slices_; }

 protected:
  using Pair = std::array<double, 2>;

  struct Element {
    std::array<Pair, 3> slopes;  // the gradients of the corners' hat functions
    double area;
    std::array<int32_t, 3> nodes;
    int32_t slice;
    std::array<std::array<uint8_t, 3>, 3> places;  // where each corner stands among each corner's neighbours
  };

  // Calls body(element) for those that may touch the slices.
  template <class Body>
  void for_elements(Slices slices, const Body &body) const {
    const int64_t first = element_start_[std::max<int64_t>(slices.begin - ghost_slices_, 0)];
    const int64_t first_node = mesh_.ring_start[slices.begin];
    for (int64_t e = first; e < element_start_[slices.end]; ++e) {
      const Element &element = elements_[e];
      const auto reaches = [&](int64_t node) { return node >= first_node && node < mesh_.unknown_nodes(); };
      if (element.slice >= slices.begin || std::any_of(element.nodes.begin(), element.nodes.end(), reaches))
        body(element);
    }
  }

 private:
  RingMesh mesh_;
  SparseRows pattern_;
  std::vector<Element> elements_;
  std::vector<int64_t> element_start_;
  int ghost_slices_ = 1;
};

template <int kFields>
using Slopes = std::array<std::array<double, 2>, kFields>;

// A Material has kFields and kLoad. Made from grad u, it gives energy(), stress() = W' and response(d) = W'' d.
template <class Material>
class LinearElements : public MeshProblem {
 public:
  using MeshProblem::MeshProblem;

  void evaluate_slices(Slices slices, const double *x, double *energies, double *g) const final {
    const Nodes own = nodes_of(slices);
    std::fill_n(energies, slices.end - slices.begin, 0.0);
    if (g != nullptr) std::fill_n(g, kFields * (own.last - own.first), 0.0);
    for_elements(slices, [&](const Element &element) {
      const Corners u = gather(element, own, x);
      const Material material(slopes_of(element, u));
      double energy = material.energy();
      for (int c = 0; c < kFields; ++c) energy -= Material::kLoad[c] / 3 * (u[0][c] + u[1][c] + u[2][c]);
      if (element.slice >= slices.begin) energies[element.slice - slices.begin] += element.area * energy;
      if (g != nullptr) scatter(element, own, material.stress(), 1.0 / 3, g);
    });
  }

  void hessian_vector_slices(Slices slices, const double *x, const double *v, double *hv) const final {
    const Nodes own = nodes_of(slices);
    std::fill_n(hv, kFields * (own.last - own.first), 0.0);
    for_elements(slices, [&](const Element &element) {
      const Material material(slopes_of(element, gather(element, own, x)));
      scatter(element, own, material.response(slopes_of(element, gather(element, own, v))), 0, hv);
    });
  }

  void hessian_slices(Slices slices, const double *x, double *values) const final {
    const Nodes own = nodes_of(slices);
    const int64_t *row_start = sparsity()->row_start.data();
    const int64_t origin = entry_start(slices.begin);
    std::fill_n(values, entry_start(slices.end) - origin, 0.0);
    for_elements(slices, [&](const Element &element) {
      const Material material(slopes_of(element, gather(element, own, x)));
      for (int a = 0; a < 3; ++a) {
        if (!own.has(element.nodes[a])) continue;
        for (int c = 0; c < kFields; ++c) {
          Slopes<kFields> hat{};
          hat[c] = element.slopes[a];
          const Slopes<kFields> response = material.response(hat);
          double *row = values + (row_start[kFields * element.nodes[a] + c] - origin);
          for (int b = 0; b < 3; ++b)
            for (int d = 0; d < kFields && element.nodes[b] < own.unknown; ++d)
              row[kFields * element.places[a][b] + d] += element.area * dot(response[d], element.slopes[b]);
        }
      }
    });
  }

 private:
  static constexpr int kFields = Material::kFields;
  using Corners = std::array<std::array<double, kFields>, 3>;

  struct Nodes {
    int64_t first;
    int64_t last;
    int64_t unknown;
    bool has(int64_t node) const { return node >= first && node < last; }
  };

  Nodes nodes_of(Slices slices) const {
    return {mesh()->ring_start[slices.begin], mesh()->ring_start[slices.end], mesh()->unknown_nodes()};
  }

  static double dot(const Pair &a, const Pair &b) { return a[0] * b[0] + a[1] * b[1]; }

  static Corners gather(const Element &element, Nodes own, const double *x) {
    Corners u{};
    for (int a = 0; a < 3; ++a)
      for (int c = 0; c < kFields && element.nodes[a] < own.unknown; ++c)
        u[a][c] = x[kFields * (element.nodes[a] - own.first) + c];
    return u;
  }

  static Slopes<kFields> slopes_of(const Element &element, const Corners &u) {
    Slopes<kFields> slopes;
    for (int c = 0; c < kFields; ++c)
      for (int axis = 0; axis < 2; ++axis)
        slopes[c][axis] =
            (u[1][c] - u[0][c]) * element.slopes[1][axis] + (u[2][c] - u[0][c]) * element.slopes[2][axis];
    return slopes;
  }

  static void scatter(const Element &element, Nodes own, const Slopes<kFields> &stress, double load_share,
                      double *out) {
    for (int a = 0; a < 3; ++a)
      for (int c = 0; c < kFields && own.has(element.nodes[a]); ++c)
        out[kFields * (element.nodes[a] - own.first) + c] +=
            element.area * (dot(stress[c], element.slopes[a]) - load_share * Material::kLoad[c]);
  }
};

}  // namespace mlopt::gallery
