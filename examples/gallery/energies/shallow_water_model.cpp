#include "gallery/energies/shallow_water_model.hpp"

#include <cmath>

namespace mlopt::gallery {
namespace {

constexpr double kGravity = 9.81;
constexpr double kDepth = 5000;
constexpr double kMidChannelCoriolis = 1e-4;
constexpr double kBeta = 1.5e-11;

}  // namespace

ShallowWaterModel::ShallowWaterModel(const Grid &grid)
    : per_dx_(1 / (kLength * grid.axes[0].spacing())), per_dy_(1 / (kWidth * grid.axes[1].spacing())) {
  const int64_t n = grid.nodes();
  const int64_t line = grid.axes[0].count;
  for (int64_t i = 0; i < n; ++i) {
    const Node node = grid.node(i);
    const double y = kWidth * (grid.position(node)[1] - 0.5);
    nodes_.push_back({node[0] > 0 ? i - 1 : n, node[0] + 1 < line ? i + 1 : n, (i + n - line) % n, (i + line) % n,
                      kMidChannelCoriolis + kBeta * y});
  }
}

// A mode of wave number k is stable if wave sin^2 k + damping (1 - cos k) < 1.
bool ShallowWaterModel::is_stable(double time_step) const {
  const double per_square = per_dx_ * per_dx_ + per_dy_ * per_dy_;
  const double wave = kGravity * kDepth * per_square * time_step * time_step;
  const double damping = 4 * kDamping * per_square * time_step;
  return (damping < 2 * wave ? wave + damping + damping * damping / (4 * wave) : 2 * damping) < 0.92;
}

ShallowWaterModel::Slopes ShallowWaterModel::slopes(const State &state, const Surroundings &node) const {
  Slopes result{};
  for (int c = 0; c < kComponents; ++c) {
    result.x[c] = (state[node.east][c] - state[node.west][c]) * (per_dx_ / 2);
    result.y[c] = (state[node.north][c] - state[node.south][c]) * (per_dy_ / 2);
  }
  return result;
}

void ShallowWaterModel::add_slopes_adjoint(const Slopes &weights, const Surroundings &node, State &out) const {
  for (int c = 0; c < kComponents; ++c) {
    out[node.east][c] += weights.x[c] * (per_dx_ / 2);
    out[node.west][c] -= weights.x[c] * (per_dx_ / 2);
    out[node.north][c] += weights.y[c] * (per_dy_ / 2);
    out[node.south][c] -= weights.y[c] * (per_dy_ / 2);
  }
}

ShallowWaterModel::State ShallowWaterModel::balanced_state(const double *z) const {
  State state = zero_state();
  for (size_t i = 0; i < nodes_.size(); ++i) state[i][kZ] = z[i];
  for (size_t i = 0; i < nodes_.size(); ++i) {
    const Slopes slope = slopes(state, nodes_[i]);
    state[i][kU] = -kGravity / nodes_[i].coriolis * slope.y[kZ];
    state[i][kV] = kGravity / nodes_[i].coriolis * slope.x[kZ];
  }
  return state;
}

void ShallowWaterModel::add_balance_adjoint(State adjoint, double *z) const {
  for (size_t i = 0; i < nodes_.size(); ++i) {
    const double factor = kGravity / nodes_[i].coriolis;
    add_slopes_adjoint({{0, 0, factor * adjoint[i][kV]}, {0, 0, -factor * adjoint[i][kU]}}, nodes_[i], adjoint);
  }
  for (size_t i = 0; i < nodes_.size(); ++i) z[i] += adjoint[i][kZ];
}

void ShallowWaterModel::add_dynamics(double factor, const State &state, State &out) const {
  for (size_t i = 0; i < nodes_.size(); ++i) {
    const auto [u, v, z] = state[i];
    const double coriolis = nodes_[i].coriolis;
    const Slopes slope = slopes(state, nodes_[i]);
    const Cell forcing = {coriolis * v - kGravity * slope.x[kZ], -coriolis * u - kGravity * slope.y[kZ],
                          -(kDepth + z) * (slope.x[kU] + slope.y[kV])};
    for (int c = 0; c < kComponents; ++c) out[i][c] += factor * (forcing[c] - u * slope.x[c] - v * slope.y[c]);
  }
}

void ShallowWaterModel::add_dynamics_adjoint(double factor, const State &state, const State &adjoint,
                                             State &out) const {
  for (size_t i = 0; i < nodes_.size(); ++i) {
    const auto [u, v, z] = state[i];
    const Cell p = {factor * adjoint[i][kU], factor * adjoint[i][kV], factor * adjoint[i][kZ]};
    const Slopes slope = slopes(state, nodes_[i]);
    Slopes weights{{-(kDepth + z) * p[kZ], 0, -kGravity * p[kU]}, {0, -(kDepth + z) * p[kZ], -kGravity * p[kV]}};
    Cell own = {-nodes_[i].coriolis * p[kV], nodes_[i].coriolis * p[kU], -(slope.x[kU] + slope.y[kV]) * p[kZ]};
    for (int c = 0; c < kComponents; ++c) {
      weights.x[c] -= u * p[c];
      weights.y[c] -= v * p[c];
      own[kU] -= slope.x[c] * p[c];
      own[kV] -= slope.y[c] * p[c];
    }
    for (int c = 0; c < kComponents; ++c) out[i][c] += own[c];
    add_slopes_adjoint(weights, nodes_[i], out);
  }
}

void ShallowWaterModel::add_diffused(double factor, const State &state, State &out) const {
  const double along_x = factor * per_dx_ * per_dx_;
  const double along_y = factor * per_dy_ * per_dy_;
  const auto beyond = static_cast<int64_t>(nodes_.size());
  for (int64_t i = 0; i < beyond; ++i) {
    const Surroundings &node = nodes_[i];
    const Cell west = node.west == beyond ? Cell{} : state[node.west];
    const Cell east = node.east == beyond ? Cell{} : state[node.east];
    for (int c = 0; c < kComponents; ++c) {
      const double own = state[i][c];
      out[i][c] += own + along_x * (west[c] + east[c] - 2 * own) +
                   along_y * (state[node.south][c] + state[node.north][c] - 2 * own);
    }
  }
}

}  // namespace mlopt::gallery
