// Optimal control of solid fuel ignition on the unit square, with the control written in terms of the state:
//
//   f(u) = int (u - z)^2 + 3.4 (e^u - e^z)^2 + nu/2 (-Laplacian u + 6.8 e^u)^2,   z = 1/pi^2.
#include <cmath>
#include <numbers>

#include "gallery/energies/least_squares.hpp"

namespace mlopt::gallery {
namespace {

constexpr double kTarget = std::numbers::inv_pi * std::numbers::inv_pi;
constexpr double kReaction = 6.8;
constexpr double kHeatWeight = 3.4;

class Ignition : public LeastSquaresProblem {
 public:
  explicit Ignition(const Setting &setting) : LeastSquaresProblem(setting, setting.parameters.at("nu") / 2, 0) {}

 private:
  Jet source(int64_t /*node*/, double u) const override {
    const double heat = kReaction * std::exp(u);
    return {heat, heat, heat};
  }

  Jet misfit(int64_t /*node*/, int /*field*/, double u) const override {
    const double heat = std::exp(u);
    const double excess = heat - std::exp(kTarget);
    return {(u - kTarget) * (u - kTarget) + kHeatWeight * excess * excess,
            2 * (u - kTarget + kHeatWeight * excess * heat), 2 * (1 + kHeatWeight * heat * (heat + excess))};
  }
};

}  // namespace

Definition define_ignition() {
  return {.name = "ignition",
          .summary = "optimal control of ignition, with a Hessian of fourth order",
          .dims = 2,
          .parameters = {{"nu", 1e-5, 0, 1e12, "the cost of the control"}},
          .make = construct<Ignition>};
}

}  // namespace mlopt::gallery
