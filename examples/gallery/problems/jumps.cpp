// Diffusion through a composite on the unit square, with u = 0 on the boundary:
//
//   f(u) = int k |grad u|^2 / 2 - 8 u.
//
// At an edge's midpoint k is the contrast if (frac(3.3 x) - 1/2)^2 + (frac(2.7 y) - 1/2)^2 < 0.09, and otherwise 1.
// The inclusions line up with no grid.
#include <cmath>

#include "gallery/energies/diffusion.hpp"
#include "gallery/energies/vectorized.hpp"

namespace mlopt::gallery {
namespace {

constexpr double kPeriodsX = 3.3;
constexpr double kPeriodsY = 2.7;
constexpr double kSquaredRadius = 0.09;

double squared_distance_to_centre(double periods) { return std::pow(periods - std::floor(periods) - 0.5, 2); }

class Jumps : public DiffusionProblem {
 public:
  explicit Jumps(const Setting &setting)
      : DiffusionProblem(setting, {1, 1, 1}, 8), contrast_(parameter("contrast")) {
    for (int64_t i = 0; i <= line_length(); ++i) {
      for (int axis = 0; axis < 2; ++axis) {
        const double x = grid().axes[0].position(static_cast<double>(i) - (axis == 0 ? 0.5 : 0));
        x_terms_[axis].push_back(squared_distance_to_centre(kPeriodsX * x));
      }
    }
  }

 private:
  const double *edge_factors(int axis, const Node &line, double *scratch) const override {
    const double y = grid().axes[1].position(static_cast<double>(line[1]) - (axis == 1 ? 0.5 : 0));
    vectorized([scratch, n = line_length(), contrast = contrast_, x_terms = x_terms_[axis].data(),
                y_term = squared_distance_to_centre(kPeriodsY * y)] {
#pragma omp simd
      for (int64_t i = 0; i <= n; ++i) scratch[i] = x_terms[i] + y_term < kSquaredRadius ? contrast : 1;
    });
    return scratch;
  }

  double contrast_;
  std::array<std::vector<double>, 2> x_terms_;  // at the midpoints of the edges along each axis
};

}  // namespace

Definition define_jumps() {
  return {.name = "jumps",
          .summary = "diffusion through inclusions of high conductivity",
          .dims = 2,
          .parameters = {{"contrast", 1e4, 1e-12, 1e12, "the conductivity of the inclusions"}},
          .make = construct<Jumps>};
}

}  // namespace mlopt::gallery
