#include "methods/auto/bounded_step.hpp"

#include "linalg/box.hpp"

namespace mlopt {
namespace {

constexpr int kSweeps = 2;
constexpr int kMaxHalvings = 12;

// A step of the model s'As/2 - b's within a box, which only ever improves.
class BoxQuadratic {
 public:
  // `smoother` is A's entries, or null if they are not known.
  BoxQuadratic(const Operator &product, const Matrix *smoother, const Vector &b, const Box &box)
      : product_(product), smoother_(smoother), b_(b), box_(box), s_(zeros(b.space())), residual_(clone(b)) {}

  const Vector &step() const { return s_; }
  const Vector &residual() const { return residual_; }
  double decrease() const { return decrease_; }

  // The model's gradient, and the mask of the unknowns that the bounds leave free.
  std::pair<Vector, Vector> free_gradient() const {
    Vector g(s_.space());
    scale(-1, residual_, g);
    Vector mask = free_mask(box_, s_, g);
    multiply_entries(mask, g, g);
    return {std::move(g), std::move(mask)};
  }

  // Moves along a correction, projects and smooths, halving until the model falls. Returns the change in the
  // maximum norm, or 0 if it never fell.
  double improve(const Vector &correction) {
    Vector s(s_.space());
    Vector residual(s_.space());
    for (int halving = 0; halving <= kMaxHalvings; ++halving) {
      move_within(box_, s_, halving < kMaxHalvings ? std::ldexp(1, -halving) : 0, correction, s);
      for (int sweep = 0; smoother_ != nullptr && sweep < kSweeps; ++sweep) {
        smoother_->smooth(b_, s, sweep % 2 == 0 ? Sweep::kForward : Sweep::kBackward, &box_);
      }
      product_.apply(s, residual);
      combine(1, b_, -1, residual, residual);
      const double gain = (dot_difference(residual, s, s_) + dot_difference(residual_, s, s_)) / 2;
      if (gain > 0) {
        const double change = distance_inf(s, s_);
        s_ = std::move(s);
        residual_ = std::move(residual);
        decrease_ += gain;
        return change;
      }
    }
    return 0;
  }

  void hand_over(ModelStep &step) {
    step.s = std::move(s_);
    step.residual = std::move(residual_);
    step.predicted_decrease = decrease_;
  }

 private:
  const Operator &product_;
  const Matrix *smoother_;
  const Vector &b_;
  const Box &box_;
  Vector s_;
  Vector residual_;
  double decrease_ = 0;
};

// Averages, which bound a coarse step loosely: what it oversteps is projected away on the level above.
Vector averaged_bound(const Transfer &transfer, const Vector &weights, const Vector &fine, double unbounded) {
  Vector coarse = transfer.restricted(fine);
  coarse.space().for_each([&](Index i) {
    const double average = coarse[i] / weights[i];
    coarse[i] = !std::isfinite(average) ? unbounded : average * unbounded > 0 ? average : 0;
  });
  return coarse;
}

// The prolonged minimizer of the Galerkin model one level below this depth.
Vector coarse_step(const Hierarchy &hierarchy, int depth, const Vector &fine_b, const Box &fine_box) {
  const Transfer &transfer = hierarchy.transfer(depth);
  const Vector weights = transfer.restricted(filled(transfer.fine(), 1));
  const Box box{averaged_bound(transfer, weights, fine_box.lower, -kInfinity),
                averaged_bound(transfer, weights, fine_box.upper, kInfinity)};
  const Vector b = transfer.restricted(fine_b);
  const Matrix &matrix = hierarchy.matrix(depth + 1);
  const Transfers below = hierarchy.from(depth + 1).transfers();

  BoxQuadratic quadratic(matrix, &matrix, b, box);
  quadratic.improve(below.empty() ? zeros(b.space()) : coarse_step(hierarchy, depth + 1, b, box));
  const int rounds = depth < 2 ? 3 : 8;
  for (int round = 0; round < rounds; ++round) {
    const auto [g, mask] = quadratic.free_gradient();
    const std::shared_ptr<const Matrix> truncated = matrix.scaled(mask);
    const MultigridCycle cycle(Hierarchy(truncated, below));
    CgSettings settings;
    settings.preconditioner = &cycle;
    settings.relative_residual = 1e-3;
    settings.max_iterations = 2;
    Vector correction = truncated_cg(*truncated, g, settings).step.s;
    multiply_entries(mask, correction, correction);
    if (quadratic.improve(correction) == 0) break;
  }
  return transfer.prolonged(quadratic.step());
}

}  // namespace

ModelStep bounded_step(LocalModel &model, const Vector &x, const Vector &g, const Box &box,
                       const StepAccuracy &accuracy, bool nested) {
  constexpr int kMaxRounds = 30;
  const Hessian hessian = model.damped();
  Vector b(g.space());
  scale(-1, g, b);
  BoxQuadratic quadratic(*hessian.product, hessian.entries_are_exact() ? hessian.entries.get() : nullptr, b, box);
  {
    Vector start = zeros(g.space());
    if (nested) {
      const Hierarchy hierarchy = model.damped_hierarchy();
      if (hierarchy.size() > 1) start = coarse_step(hierarchy, 0, b, box);
    }
    quadratic.improve(start);
  }

  ModelStep step;
  for (int round = 0; round < kMaxRounds; ++round) {
    auto [free_g, mask] = quadratic.free_gradient();
    if (norm2(free_g) <= accuracy.residual) break;
    // While the free unknowns change, a close solve for them is wasted.
    const bool settled =
        round > 0 && (model.mask() != nullptr ? distance_inf(*model.mask(), mask) == 0 : min_entry(mask) == 1);
    model.set_mask(std::move(mask));
    StepAccuracy inner = accuracy;
    inner.forcing = settled ? std::max(accuracy.forcing, 1e-4) : 0.1;
    ModelStep correction = newton_step(model, x, free_g, inner);
    correction.iterations += step.iterations;
    if (correction.negative_direction) return correction;
    step.iterations = correction.iterations;
    free_g = {};
    correction.residual = {};

    const double before = quadratic.decrease();
    const double change = quadratic.improve(correction.s);
    step.error = settled ? std::min(change, correction.error) : change;
    const double size = std::max(accuracy.x_size, norm_inf(quadratic.step()));
    if (change == 0 || step.error <= accuracy.error * size) break;
    if (quadratic.decrease() - before <= accuracy.forcing * quadratic.decrease() * accuracy.forcing) break;
  }
  quadratic.hand_over(step);
  return step;
}

}  // namespace mlopt
