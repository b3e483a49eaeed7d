// Bratu's equation -Laplacian u + lambda e^u = 0 on the unit square, with u = 0 on the boundary:
//
//   f(u) = int |grad u|^2 / 2 + lambda e^u.
#include <cmath>

#include "gallery/energies/diffusion.hpp"
#include "gallery/energies/vectorized.hpp"

// glibc has vector forms of exp, but declares them only under -ffast-math.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
extern "C" [[gnu::simd("notinbranch")]] double exp(double) noexcept;
#endif

namespace mlopt::gallery {
namespace {

class Bratu : public DiffusionProblem {
 public:
  explicit Bratu(const Setting &setting)
      : DiffusionProblem(setting, {1, 1, 1}, 0), weight_(parameter("lambda") * grid().cell_volume()) {}

 private:
  double add_reaction(const Node & /*line*/, const double *u, double *g) const override {
    return vectorized([=, n = line_length(), weight = weight_] {
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (int64_t i = 0; i < n; ++i) {
        const double source = weight * std::exp(u[i]);
        g[i] += source;
        sum += source;
      }
      return sum;
    });
  }

  // V = V' = V''.
  bool reaction_curvature(const Node &line, const double *u, double *curvature) const override {
    std::fill_n(curvature, line_length(), 0.0);
    add_reaction(line, u, curvature);
    return true;
  }

  double weight_;
};

}  // namespace

Definition define_bratu() {
  return {.name = "bratu",
          .summary = "Bratu's equation, with an exponential reaction",
          .dims = 2,
          .parameters = {{"lambda", 6.8, -1e6, 1e6, "the strength of the reaction"}},
          .make = construct<Bratu>};
}

}  // namespace mlopt::gallery
