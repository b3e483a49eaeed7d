// A boundary value problem with a cubic source on the unit cube, as least squares, with u = 0 on the boundary:
//
//   f(u) = int (-Laplacian u - (u + x + y + z + 1)^3 / 2)^2.
//
// f is not convex, and the equation has more than one root.
#include "gallery/energies/least_squares.hpp"

namespace mlopt::gallery {
namespace {

class Bv3d : public LeastSquaresProblem {
 public:
  explicit Bv3d(const Setting &setting)
      : LeastSquaresProblem(setting, 1, 0), shift_(sample([](const Point &p) { return p[0] + p[1] + p[2] + 1; })) {}

 private:
  Jet source(int64_t node, double u) const override {
    const double base = u + shift_[node];
    return {-0.5 * base * base * base, -1.5 * base * base, -3 * base};
  }

  std::vector<double> shift_;
};

}  // namespace

Definition define_bv3d() {
  return {.name = "bv3d",
          .summary = "least squares of an equation with a cubic source on a cube; not convex",
          .dims = 3,
          .default_size = 31,
          .make = construct<Bv3d>};
}

}  // namespace mlopt::gallery
