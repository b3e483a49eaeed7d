// Two unknowns, two minimizers and a saddle between them:
//
//   f(x, y) = -10 x^2 + 10 y^2 + 4 sin(x y) - 2 x + x^4.
#include <cmath>
#include <stdexcept>

#include "gallery/problem.hpp"

namespace mlopt::gallery {
namespace {

class TwoWells : public Problem {
 public:
  explicit TwoWells(const Setting &setting) : Problem(setting) {
    if (setting.size[0] != 2) throw std::invalid_argument("two-wells has two unknowns, so its size must be 2");
  }

  int64_t unknowns() const override { return 2; }
  const SparseRows *sparsity() const override { return &pattern_; }

  double evaluate(const double *point, double *g) const override {
    const double x = point[0];
    const double y = point[1];
    if (g != nullptr) {
      g[0] = -20 * x + 4 * y * std::cos(x * y) - 2 + 4 * x * x * x;
      g[1] = 20 * y + 4 * x * std::cos(x * y);
    }
    return -10 * x * x + 10 * y * y + 4 * std::sin(x * y) - 2 * x + x * x * x * x;
  }

  void hessian(const double *point, double *values) const override {
    const double x = point[0];
    const double y = point[1];
    const double sine = 4 * std::sin(x * y);
    values[0] = -20 - y * y * sine + 12 * x * x;
    values[1] = values[2] = 4 * std::cos(x * y) - x * y * sine;
    values[3] = 20 - x * x * sine;
  }

  void hessian_vector(const double *point, const double *v, double *hv) const override {
    std::array<double, 4> h{};
    hessian(point, h.data());
    hv[0] = h[0] * v[0] + h[1] * v[1];
    hv[1] = h[2] * v[0] + h[3] * v[1];
  }

 private:
  SparseRows pattern_{2, {0, 2, 4}, {0, 1, 0, 1}, {}};
};

}  // namespace

Definition define_two_wells() {
  return {.name = "two-wells",
          .summary = "two unknowns with two minimizers, and no grid",
          .default_size = 2,
          .coarse_evaluation = false,
          .make = construct<TwoWells>};
}

}  // namespace mlopt::gallery
