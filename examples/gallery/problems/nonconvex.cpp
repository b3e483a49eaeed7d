// Finding a state u and a coefficient gamma together on the unit square, with u = 0 on the boundary:
//
//   f(u, gamma) = int (u - w)^2 + (gamma - w)^2 + (-Laplacian u + gamma u - load)^2,
//
// where w = sin(x(1-x)) sin(y(1-y)) and load = -Laplacian w + w^2. The least f is the discretization's error.
#include <cmath>

#include "gallery/energies/least_squares.hpp"

namespace mlopt::gallery {
namespace {

double bump(double x) { return std::sin(x * (1 - x)); }
double bump_bending(double x) { return 2 * std::cos(x * (1 - x)) + (1 - 2 * x) * (1 - 2 * x) * bump(x); }
double target(const Point &p) { return bump(p[0]) * bump(p[1]); }
double load(const Point &p) {
  return bump_bending(p[0]) * bump(p[1]) + bump(p[0]) * bump_bending(p[1]) + target(p) * target(p);
}

class Nonconvex : public LeastSquaresProblem {
 public:
  explicit Nonconvex(const Setting &setting)
      : LeastSquaresProblem(setting, 1, 0), target_(sample(target)), load_(sample(load)) {}

  std::vector<double> truth() const override {
    std::vector<double> both;
    for (const double value : target_) both.insert(both.end(), 2, value);
    return both;
  }

 private:
  Jet source(int64_t node, double /*u*/) const override { return {-load_[node]}; }

  Jet misfit(int64_t node, int /*field*/, double value) const override {
    const double error = value - target_[node];
    return {error * error, 2 * error, 2};
  }

  std::vector<double> target_;
  std::vector<double> load_;
};

}  // namespace

Definition define_nonconvex() {
  return {.name = "nonconvex",
          .summary = "a state and a coefficient by least squares, in two fields",
          .dims = 2,
          .fields = 2,
          .default_size = 127,
          .make = construct<Nonconvex>};
}

}  // namespace mlopt::gallery
