// Poisson's equation on the unit square less two discs and a slot, with u = 0 on the boundary and in the holes:
//
//   f(u) = int |grad u|^2 / 2 - 8 u.
//
// The grid keeps its nodes in the holes, in one of the two ways that codes mask them. `holes` decouples each such
// unknown and gives it the energy u^2 / 2. `holes-fixed` holds it by equal bounds. Both have the same minimizer.
#include <cmath>
#include <limits>

#include "gallery/energies/diffusion.hpp"

namespace mlopt::gallery {
namespace {

constexpr double kLoad = 8;

bool in_hole(const Point &p) {
  const auto within = [&](double x, double y, double radius) {
    return (p[0] - x) * (p[0] - x) + (p[1] - y) * (p[1] - y) < radius * radius;
  };
  return within(0.31, 0.33, 0.17) || within(0.73, 0.61, 0.11) || (p[0] < 0.521 && std::abs(p[1] - 0.77) < 0.023);
}

class DecoupledHoles : public DiffusionProblem {
 public:
  explicit DecoupledHoles(const Setting &setting)
      : DiffusionProblem(setting, {1, 1, 1}, 0), solid_((line_length() + 2) * (grid().axes[1].count + 2)) {
    for (int64_t j = -1; j <= grid().axes[1].count; ++j) {
      for (int64_t i = -1; i <= line_length(); ++i)
        solid_[row(j) + i] = in_hole(grid().position({i, j, 0})) ? 0 : 1;
    }
  }

 private:
  int64_t row(int64_t j) const { return (line_length() + 2) * (j + 1) + 1; }

  const double *edge_factors(int axis, const Node &line, double *scratch) const override {
    const uint8_t *end = &solid_[row(line[1])];
    const uint8_t *start = axis == 0 ? end - 1 : &solid_[row(line[1] - 1)];
    for (int64_t i = 0, n = line_length(); i <= n; ++i) scratch[i] = start[i] * end[i];
    return scratch;
  }

  // An edge into a hole ends at u = 0, so it only adds to the diagonal.
  template <class Visit>
  void for_each_diagonal(const Node &line, Visit visit) const {
    const double aspect = grid().axes[1].spacing() / grid().axes[0].spacing();
    const double per_aspect = 1 / aspect;
    const int64_t n = line_length();
    const uint8_t *solid = &solid_[row(line[1])];
    for (int64_t i = 0; i < n; ++i) {
      const double cut =
          aspect * (2 - solid[i - 1] - solid[i + 1]) + per_aspect * (2 - solid[i - n - 2] - solid[i + n + 2]);
      visit(i, solid[i], solid[i] != 0 ? cut : 1);
    }
  }

  double add_reaction(const Node &line, const double *u, double *g) const override {
    double sum = 0;
    for_each_diagonal(line, [&, load = kLoad * line_volume(line)](int64_t i, double solid, double diagonal) {
      g[i] += diagonal * u[i] - solid * load;
      sum += (diagonal * u[i] / 2 - solid * load) * u[i];
    });
    return sum;
  }

  bool reaction_curvature(const Node &line, const double * /*u*/, double *curvature) const override {
    for_each_diagonal(line, [&](int64_t i, double /*solid*/, double diagonal) { curvature[i] = diagonal; });
    return true;
  }

  std::vector<uint8_t> solid_;  // 0 in a hole, at the nodes and on the boundary around them
};

class FixedHoles : public DiffusionProblem {
 public:
  explicit FixedHoles(const Setting &setting) : DiffusionProblem(setting, {1, 1, 1}, kLoad) {}

  Bounds bounds() const override {
    const auto outside_holes = [&](double bound) {
      return sample([bound](const Point &p) { return in_hole(p) ? 0 : bound; });
    };
    constexpr double kInfinity = std::numeric_limits<double>::infinity();
    return {outside_holes(-kInfinity), outside_holes(kInfinity)};
  }
};

}  // namespace

Definition define_holes() {
  return {.name = "holes",
          .summary = "Poisson's equation around holes, whose unknowns are decoupled",
          .dims = 2,
          .make = construct<DecoupledHoles>};
}

Definition define_holes_fixed() {
  return {.name = "holes-fixed",
          .summary = "the same holes, with their unknowns fixed by equal bounds",
          .dims = 2,
          .make = construct<FixedHoles>};
}

}  // namespace mlopt::gallery
