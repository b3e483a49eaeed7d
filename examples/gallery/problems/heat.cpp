// Data assimilation: recover the initial state u_0 of u_t = Laplacian u - sin u from noisy observations y_k of the
// whole state, at the start and after each of ten implicit Euler steps of length 2:
//
//   f(u_0) = sum over k of |u_k - y_k|^2 / 2,   u_k + dt (L u_k + sin u_k) = u_(k-1).
//
// The gradient comes from the adjoint equation, which runs backwards:
//
//   (I + dt (L + cos u_k)) p_k = p_(k+1) + u_k - y_k,   g = p_1 + u_0 - y_0.
#include <algorithm>

#include "gallery/energies/sine_transform.hpp"
#include "gallery/problem.hpp"

namespace mlopt::gallery {
namespace {

using Field = std::vector<double>;

constexpr int kSteps = 10;
constexpr double kTimeStep = 2;

double initial_state(const Point &p) {
  return std::sin(p[0] / 4) * (p[0] - 1) * std::sin(5 * p[1]) * (p[1] - 1) / 4;
}

double noise_range(const Point &p) {
  return 1e-4 * (1 + std::sin(std::numbers::pi * p[0])) * (1 + std::sin(std::numbers::pi * p[1]));
}

// Solves (I + dt (L + I)) u = b, which a sine transform along y splits into tridiagonal systems along x.
class LinearStep {
 public:
  explicit LinearStep(const Grid &grid)
      : width_(grid.axes[0].count),
        coupling_(kTimeStep / std::pow(grid.axes[0].spacing(), 2)),
        transform_(grid.axes[1].count) {
    for (int64_t mode = 0; mode < grid.axes[1].count; ++mode) {
      const double along_y = transform_.eigenvalue(mode) / std::pow(grid.axes[1].spacing(), 2);
      const double diagonal = 1 + kTimeStep * (1 + along_y) + 2 * coupling_;
      for (int64_t i = 0; i < width_; ++i) {
        inverse_pivots_.push_back(1 / (diagonal - (i == 0 ? 0 : coupling_ * coupling_ * inverse_pivots_.back())));
      }
    }
  }

  Field solve(const Field &b) const {
    Field modes = transform_(b.data(), width_);
    for (size_t start = 0; start < modes.size(); start += width_) {
      double *u = &modes[start];
      const double *inverse = &inverse_pivots_[start];
      u[0] *= inverse[0];
      for (int64_t i = 1; i < width_; ++i) u[i] = (u[i] + coupling_ * u[i - 1]) * inverse[i];
      for (int64_t i = width_ - 2; i >= 0; --i) u[i] += coupling_ * inverse[i] * u[i + 1];
    }
    return transform_(modes.data(), width_);
  }

  // Solves (I + dt (L + I)) u = b + dt excess(i, u_i) to rounding. The slope of `excess` is at most 2 and the
  // eigenvalues of L are at least 16, so each pass gains nearly a digit at worst.
  template <class Excess>
  Field solve(const Field &b, const Excess &excess) const {
    constexpr int kMaxPasses = 20;
    Field side = b;
    Field u;
    for (int pass = 0; pass < kMaxPasses; ++pass) {
      u = solve(side);
      double change = 0;
      double size = 0;
      for (size_t i = 0; i < u.size(); ++i) {
        const double next = b[i] + kTimeStep * excess(i, u[i]);
        change = std::max(change, std::abs(next - side[i]));
        size = std::max(size, std::abs(next));
        side[i] = next;
      }
      if (change <= 1e-15 * size) break;
    }
    return u;
  }

 private:
  int64_t width_;
  double coupling_;
  SineTransform transform_;
  Field inverse_pivots_;
};

class Heat : public Problem {
 public:
  explicit Heat(const Setting &setting)
      : Problem(setting), n_(grid().nodes()), step_(grid()), observations_(trajectory(sample(initial_state))) {
    const Field range = sample(noise_range);
    uint64_t seed = 1000;
    for (Field &observed : observations_) {
      const Field noise = uniform_numbers(n_, ++seed);
      for (int64_t i = 0; i < n_; ++i) observed[i] += range[i] * noise[i];
    }
  }

  double evaluate(const double *x, double *g) const override {
    const std::vector<Field> states = trajectory(Field(x, x + n_));
    Field adjoint(n_);
    double squares = 0;
    for (int k = kSteps; k >= 0; --k) {
      const Field &u = states[k];
      for (int64_t i = 0; i < n_; ++i) {
        const double misfit = u[i] - observations_[k][i];
        squares += misfit * misfit;
        adjoint[i] += misfit;
      }
      if (g == nullptr || k == 0) continue;
      adjoint = step_.solve(adjoint, [&](size_t i, double p) { return (1 - std::cos(u[i])) * p; });
    }
    if (g != nullptr) std::copy(adjoint.begin(), adjoint.end(), g);
    return squares / 2;
  }

  std::vector<double> random_start(uint64_t seed) const override {
    Field start = uniform_numbers(n_, seed);
    for (double &value : start) value *= 100;
    return start;
  }
  std::vector<double> truth() const override { return sample(initial_state); }

 private:
  std::vector<Field> trajectory(Field start) const {
    std::vector<Field> states;
    states.push_back(std::move(start));
    for (int k = 0; k < kSteps; ++k) {
      states.push_back(step_.solve(states.back(), [](size_t /*i*/, double u) { return u - std::sin(u); }));
    }
    return states;
  }

  int64_t n_;
  LinearStep step_;
  std::vector<Field> observations_;
};

}  // namespace

Definition define_heat() {
  return {.name = "heat",
          .summary = "the initial state of a nonlinear heat equation, from observations; adjoint gradient",
          .dims = 2,
          .default_size = 63,
          .hessian = Hessian::kGradient,
          .coarse_evaluation = false,
          .make = construct<Heat>};
}

}  // namespace mlopt::gallery
