// Elastic-plastic torsion of a square bar, with u = 0 on the boundary:
//
//   f(u) = int |grad u|^2 / 2 - twist u,   |u| <= the distance to the boundary.
#include "gallery/energies/diffusion.hpp"

namespace mlopt::gallery {
namespace {

double distance_to_boundary(const Point &p) { return std::min({p[0], 1 - p[0], p[1], 1 - p[1]}); }

class Torsion : public DiffusionProblem {
 public:
  explicit Torsion(const Setting &setting) : DiffusionProblem(setting, {1, 1, 1}, setting.parameters.at("twist")) {}

  Bounds bounds() const override {
    return {sample([](const Point &p) { return -distance_to_boundary(p); }), sample(distance_to_boundary)};
  }
};

}  // namespace

Definition define_torsion() {
  return {.name = "torsion",
          .summary = "elastic-plastic torsion, with bounds on both sides",
          .dims = 2,
          .parameters = {{"twist", 5, -1e6, 1e6, "the load"}},
          .make = construct<Torsion>};
}

}  // namespace mlopt::gallery
