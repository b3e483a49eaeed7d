// A double-well potential on the unit square, with u = 0 on the boundary:
//
//   f(u) = int |grad u|^2 / 2 + depth (u^2 - 1)^2.
//
// The gradient vanishes at u = 0, which is a saddle if 4 depth exceeds the Laplacian's least eigenvalue, 2 pi^2.
#include "gallery/energies/diffusion.hpp"
#include "gallery/energies/vectorized.hpp"

namespace mlopt::gallery {
namespace {

class DoubleWell : public DiffusionProblem {
 public:
  explicit DoubleWell(const Setting &setting)
      : DiffusionProblem(setting, {1, 1, 1}, 0), weight_(parameter("depth") * grid().cell_volume()) {}

 private:
  double add_reaction(const Node & /*line*/, const double *u, double *g) const override {
    return vectorized([=, n = line_length(), weight = weight_] {
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (int64_t i = 0; i < n; ++i) {
        const double excess = u[i] * u[i] - 1;
        g[i] += 4 * weight * u[i] * excess;
        sum += excess * excess;
      }
      return weight * sum;
    });
  }

  bool reaction_curvature(const Node & /*line*/, const double *u, double *curvature) const override {
    std::transform(u, u + line_length(), curvature,
                   [weight = weight_](double value) { return weight * (12 * value * value - 4); });
    return true;
  }

  double weight_;
};

}  // namespace

Definition define_double_well() {
  return {.name = "double-well",
          .summary = "a double-well potential, whose zero start is a saddle",
          .dims = 2,
          .parameters = {{"depth", 25, 0, 1e12, "the height of the barrier between the wells"}},
          .make = construct<DoubleWell>};
}

}  // namespace mlopt::gallery
