// Poisson's equation for u = D v on the unit cube, in the unknown v, with D = 1 + sin^2(3 pi x):
//
//   f(v) = int |grad (D v)|^2 / 2 - r D v,   r = -Laplacian of x(1-x) y(1-y) z(1-z).
//
// On an edge from a to b, (D_b v_b - D_a v_a)^2 = D_a D_b (v_b - v_a)^2 + (D_b - D_a) (D_b v_b^2 - D_a v_a^2).
// So this is diffusion with the conductivity D_a D_b, and a reaction that is quadratic in v.
#include <cmath>
#include <numbers>

#include "gallery/energies/diffusion.hpp"
#include "gallery/energies/vectorized.hpp"

namespace mlopt::gallery {
namespace {

double coefficient(double x) { return 1 + std::pow(std::sin(3 * std::numbers::pi * x), 2); }
double parabola(double x) { return x * (1 - x); }

class Varcoef3d : public DiffusionProblem {
 public:
  explicit Varcoef3d(const Setting &setting) : DiffusionProblem(setting, {1, 1, 1}, 0) {
    const Axis &axis = grid().axes[0];
    const auto at = [&](int64_t i) { return coefficient(axis.position(i)); };
    const double volume = grid().cell_volume();
    for (int64_t i = 0; i <= axis.count; ++i) along_.push_back(at(i - 1) * at(i));
    for (int64_t i = 0; i < axis.count; ++i) {
      across_.push_back(at(i) * at(i));
      curvature_.push_back(volume * at(i) * (2 * at(i) - at(i - 1) - at(i + 1)) / std::pow(axis.spacing(), 2));
      even_load_.push_back(2 * volume * at(i));
      arched_load_.push_back(even_load_.back() * parabola(axis.position(i)));
    }
  }

  std::vector<double> truth() const override {
    return sample(
        [](const Point &p) { return parabola(p[0]) * parabola(p[1]) * parabola(p[2]) / coefficient(p[0]); });
  }

 private:
  const double *edge_factors(int axis, const Node & /*line*/, double * /*scratch*/) const override {
    return axis == 0 ? along_.data() : across_.data();
  }

  double add_reaction(const Node &line, const double *v, double *g) const override {
    const double y = parabola(grid().axes[1].position(line[1]));
    const double z = parabola(grid().axes[2].position(line[2]));
    return vectorized([=, n = line_length(), curvature = curvature_.data(), even = even_load_.data(),
                       arched = arched_load_.data()] {
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (int64_t i = 0; i < n; ++i) {
        const double load = even[i] * (y * z) + arched[i] * (y + z);
        g[i] += curvature[i] * v[i] - load;
        sum += (0.5 * curvature[i] * v[i] - load) * v[i];
      }
      return sum;
    });
  }

  bool reaction_curvature(const Node & /*line*/, const double * /*v*/, double *curvature) const override {
    std::copy(curvature_.begin(), curvature_.end(), curvature);
    return true;
  }

  std::vector<double> along_, across_, curvature_, even_load_, arched_load_;
};

}  // namespace

Definition define_varcoef3d() {
  return {.name = "varcoef3d",
          .summary = "a quadratic with a smoothly varying coefficient on a cube",
          .dims = 3,
          .default_size = 63,
          .make = construct<Varcoef3d>};
}

}  // namespace mlopt::gallery
