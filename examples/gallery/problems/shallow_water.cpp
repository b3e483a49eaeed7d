// Data assimilation: recover the initial height z of a shallow-water flow, whose winds start geostrophic, from a
// first guess b and observations y of u, v and z at every fifth node along each axis, every 2000 s for 20000 s:
//
//   f(z) = weight (z - b)' (I - l^2 Laplacian) (z - b) / 2 + sum over the observations of (state - y)^2 / 2.
//
// The true height is 50 sin(2 pi x / length) cos^2(pi (y / width - 1/2)), and b is that, diffused over l = 250 km.
// The model takes leapfrog steps of 400 s, or of a fraction of that on a fine grid. The gradient is by its adjoint.
#include <cmath>
#include <numbers>
#include <stdexcept>
#include <utility>

#include "gallery/energies/shallow_water_model.hpp"
#include "gallery/problem.hpp"

namespace mlopt::gallery {
namespace {

using Model = ShallowWaterModel;
using State = Model::State;

constexpr int kObservationTimes = 10;  // after the start
constexpr double kObservationInterval = 2000;
constexpr int kObservationStride = 5;
constexpr double kCorrelationArea = 250e3 * 250e3;
constexpr int64_t kMaxStoredCells = 40'000'000;

// The true height, after diffusion has acted over this area.
double height(const Point &p, double area) {
  constexpr double kTurn = 2 * std::numbers::pi;
  const auto damping = [&](double extent) { return std::exp(-area * std::pow(kTurn / extent, 2)); };
  return 25 * damping(Model::kLength) * std::sin(kTurn * p[0]) *
         (1 - damping(Model::kWidth) * std::cos(kTurn * p[1]));
}

class ShallowWater : public Problem {
 public:
  explicit ShallowWater(const Setting &setting)
      : Problem(setting),
        model_(grid()),
        background_weight_(parameter("background")),
        background_(sample([](const Point &p) { return height(p, kCorrelationArea); })) {
    for (; !model_.is_stable(time_step()); steps_per_observation_ += 5) {
      if (grid().nodes() * last_step() > kMaxStoredCells) {
        throw std::invalid_argument("shallow-water stores every time step, which at this size needs over 1 GB");
      }
    }
    for (int64_t i = 0; i < grid().nodes(); ++i) {
      const Node node = grid().node(i);
      if (node[0] % kObservationStride == 0 && node[1] % kObservationStride == 0) stations_.push_back(i);
    }
    const std::vector<State> states = trajectory(ShallowWater::truth().data());
    for (int k = 0; k <= last_step(); k += steps_per_observation_) observations_.push_back(states[k]);
  }

  double evaluate(const double *x, double *g) const override {
    const std::vector<State> states = trajectory(x);
    // The derivatives of f by the states k + 2, k + 1 and k.
    State second = model_.zero_state();
    State next = model_.zero_state();
    double f = background_term(x, g);
    for (int k = last_step(); k >= 0; --k) {
      State adjoint = model_.zero_state();
      if (k % steps_per_observation_ == 0)
        f += misfit(states[k], observations_[k / steps_per_observation_], adjoint);
      if (g == nullptr) continue;
      model_.add_dynamics_adjoint(leap(k), states[k], next, adjoint);
      model_.add_diffused(leap(k + 1) * Model::kDamping, second, adjoint);
      if (k == 0) model_.add_diffused(leap(0) * Model::kDamping, next, adjoint);
      second = std::exchange(next, std::move(adjoint));
    }
    if (g != nullptr) model_.add_balance_adjoint(std::move(next), g);
    return f;
  }

  // The truth, with normal noise whose mean and deviation are 0.01.
  std::vector<double> random_start(uint64_t seed) const override {
    std::vector<double> start = truth();
    const std::vector<double> uniform = uniform_numbers(2 * unknowns(), seed);
    for (size_t i = 0; i < start.size(); ++i) {
      const double radius = std::sqrt(-2 * std::log1p(-uniform[2 * i]));
      start[i] += 0.01 * (1 + radius * std::cos(2 * std::numbers::pi * uniform[2 * i + 1]));
    }
    return start;
  }
  std::vector<double> truth() const override {
    return sample([](const Point &p) { return height(p, 0); });
  }

 private:
  int last_step() const { return kObservationTimes * steps_per_observation_; }
  double time_step() const { return kObservationInterval / steps_per_observation_; }
  // The time that the step from state k spans. The first is an Euler step.
  double leap(int k) const { return (k == 0 ? 1 : 2) * time_step(); }

  std::vector<State> trajectory(const double *z) const {
    std::vector<State> states;
    states.push_back(model_.balanced_state(z));
    for (int k = 0; k < last_step(); ++k) {
      State next = model_.zero_state();
      model_.add_diffused(leap(k) * Model::kDamping, states[std::max(k - 1, 0)], next);
      model_.add_dynamics(leap(k), states[k], next);
      states.push_back(std::move(next));
    }
    return states;
  }

  double misfit(const State &state, const State &observed, State &derivative) const {
    double squares = 0;
    for (const int64_t i : stations_) {
      for (int c = 0; c < Model::kComponents; ++c) {
        derivative[i][c] = state[i][c] - observed[i][c];
        squares += derivative[i][c] * derivative[i][c];
      }
    }
    return squares / 2;
  }

  double background_term(const double *z, double *g) const {
    State departure = model_.zero_state();
    State weighted = model_.zero_state();
    for (size_t i = 0; i < background_.size(); ++i) departure[i][Model::kZ] = z[i] - background_[i];
    model_.add_diffused(-kCorrelationArea, departure, weighted);
    double sum = 0;
    for (size_t i = 0; i < background_.size(); ++i) {
      sum += departure[i][Model::kZ] * weighted[i][Model::kZ];
      if (g != nullptr) g[i] = background_weight_ * weighted[i][Model::kZ];
    }
    return background_weight_ * sum / 2;
  }

  Model model_;
  double background_weight_;
  std::vector<double> background_;
  int steps_per_observation_ = 5;
  std::vector<int64_t> stations_;
  std::vector<State> observations_;
};

}  // namespace

Definition define_shallow_water() {
  return {
      .name = "shallow-water",
      .summary = "the initial height of a shallow-water flow, from sparse observations; adjoint gradient",
      .dims = 2,
      .sides = {{{MLOPT_BOUNDARY_FIXED, MLOPT_BOUNDARY_FIXED}, {MLOPT_BOUNDARY_PERIODIC, MLOPT_BOUNDARY_PERIODIC}}},
      .default_size = 63,
      .hessian = Hessian::kGradient,
      .coarse_evaluation = false,
      .parameters = {{"background", 0.01, 1e-6, 1e6, "the weight of the first guess"}},
      .make = construct<ShallowWater>};
}

}  // namespace mlopt::gallery
