// Poisson's equation with no fixed side, so that the Hessian is singular and any constant may be added to u:
//
//   f(u) = int |grad u|^2 / 2 - load u.
//
//   floating:  every side free,       load = 8 (x - 1/2) e^y
//   periodic:  every side periodic,   load = 8 sin(2 pi x) e^(cos(2 pi x) + sin(2 pi y))
//
// Each load is odd about x = 1/2. Its mean is therefore zero on every grid, and f is bounded below.
#include <cmath>
#include <numbers>

#include "gallery/energies/diffusion.hpp"

namespace mlopt::gallery {
namespace {

constexpr double kTurn = 2 * std::numbers::pi;
constexpr std::array<int, 2> kPeriodicSides = {MLOPT_BOUNDARY_PERIODIC, MLOPT_BOUNDARY_PERIODIC};

// The load is along(x) across(y).
class Singular : public DiffusionProblem {
 public:
  Singular(const Setting &setting, double (*along)(double), double (*across)(double))
      : DiffusionProblem(setting, {1, 1, 1}, 0), across_(across) {
    const Axis &axis = grid().axes[0];
    for (int64_t i = 0; i < axis.count; ++i) along_.push_back(axis.weight(i) * along(axis.position(i)));
  }

 private:
  double add_reaction(const Node &line, const double *u, double *g) const override {
    return subtract_load(line_volume(line) * across_(grid().axes[1].position(line[1])), along_.data(), u, g);
  }

  std::vector<double> along_;
  double (*across_)(double);
};

}  // namespace

Definition define_floating() {
  return {.name = "floating",
          .summary = "Poisson's equation with every side free, so that the Hessian is singular",
          .dims = 2,
          .sides = {{kFreeSides, kFreeSides}},
          .make = [](const Setting &setting) -> std::unique_ptr<Problem> {
            return std::make_unique<Singular>(
                setting, [](double x) { return 8 * (x - 0.5); }, [](double y) { return std::exp(y); });
          }};
}

Definition define_periodic() {
  return {.name = "periodic",
          .summary = "Poisson's equation on a torus, so that the Hessian is singular",
          .dims = 2,
          .sides = {{kPeriodicSides, kPeriodicSides}},
          .default_size = 256,
          .make = [](const Setting &setting) -> std::unique_ptr<Problem> {
            return std::make_unique<Singular>(
                setting, [](double x) { return 8 * std::sin(kTurn * x) * std::exp(std::cos(kTurn * x)); },
                [](double y) { return std::exp(std::sin(kTurn * y)); });
          }};
}

}  // namespace mlopt::gallery
