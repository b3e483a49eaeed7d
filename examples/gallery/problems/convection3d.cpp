// Nonlinear convection and diffusion on the unit cube, as least squares, with u = 0 on the boundary:
//
//   f(u) = int (-Laplacian u + R u (u_x + u_y + u_z) - 2000 x(1-x) y(1-y) z(1-z))^2.
#include "gallery/energies/least_squares.hpp"

namespace mlopt::gallery {
namespace {

double load(const Point &p) { return 2000 * p[0] * (1 - p[0]) * p[1] * (1 - p[1]) * p[2] * (1 - p[2]); }

class Convection3d : public LeastSquaresProblem {
 public:
  explicit Convection3d(const Setting &setting)
      : LeastSquaresProblem(setting, 1, setting.parameters.at("reynolds")), load_(sample(load)) {}

 private:
  Jet source(int64_t node, double /*u*/) const override { return {-load_[node]}; }

  std::vector<double> load_;
};

}  // namespace

Definition define_convection3d() {
  return {.name = "convection3d",
          .summary = "least squares of a convection-diffusion equation on a cube",
          .dims = 3,
          .default_size = 31,
          .parameters = {{"reynolds", 20, -1e6, 1e6, "the strength R of the convection"}},
          .make = construct<Convection3d>};
}

}  // namespace mlopt::gallery
