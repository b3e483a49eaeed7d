// The shallow-water equations on a beta plane, with damping, and their adjoint:
//
//   u_t + u u_x + v u_y - f v + g z_x = mu Laplacian u
//   v_t + u v_x + v v_y + f u + g z_y = mu Laplacian v
//   z_t + u z_x + v z_y + (depth + z) (u_x + v_y) = mu Laplacian z
//
// z is the height above the mean depth of 5000 m. The channel is periodic in y, and u = v = z = 0 at its ends in x.
// Derivatives are central differences.
#pragma once

#include <array>
#include <vector>

#include "gallery/grid.hpp"

namespace mlopt::gallery {

class ShallowWaterModel {
 public:
  static constexpr double kLength = 32e6;
  static constexpr double kWidth = 8e6;
  enum Component { kU, kV, kZ, kComponents };
  using Cell = std::array<double, kComponents>;
  // A cell for each node, and one more that stands for all that lies beyond the ends. It is zero in a state of the
  // model, and means nothing in an adjoint one.
  using State = std::vector<Cell>;

  explicit ShallowWaterModel(const Grid &grid);

  State zero_state() const { return State(nodes_.size() + 1); }
  // Whether leapfrog steps of this length, with the damping lagged by one step, are stable.
  bool is_stable(double time_step) const;

  // The height z with its geostrophic winds, and the transpose of that map.
  State balanced_state(const double *z) const;
  void add_balance_adjoint(State adjoint, double *z) const;

  // out += factor * (the time derivative without the damping), and the transpose of its Jacobian at `state`.
  void add_dynamics(double factor, const State &state, State &out) const;
  void add_dynamics_adjoint(double factor, const State &state, const State &adjoint, State &out) const;

  // out += state + factor * Laplacian state, which is a symmetric map.
  void add_diffused(double factor, const State &state, State &out) const;
  static constexpr double kDamping = 3e6;

 private:
  struct Surroundings {
    int64_t west, east, south, north;
    double coriolis;
  };
  struct Slopes {
    Cell x, y;
  };
  Slopes slopes(const State &state, const Surroundings &node) const;
  void add_slopes_adjoint(const Slopes &weights, const Surroundings &node, State &out) const;

  double per_dx_;
  double per_dy_;
  std::vector<Surroundings> nodes_;
};

}  // namespace mlopt::gallery
