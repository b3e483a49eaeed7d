#include "subproblem/multilevel_more_sorensen.hpp"

#include "linalg/measures.hpp"
#include "subproblem/definiteness.hpp"
#include "subproblem/more_sorensen.hpp"

namespace mlopt {
namespace {

// The coarse multipliers differ from the fine one by the discretization error, so more would be wasted.
constexpr double kTightestCoarseLength = 1e-3;

class IterativeSystem final : public ShiftedSystem {
 public:
  IterativeSystem(Spectrum &spectrum, int depth, SubproblemAccuracy accuracy)
      : spectrum_(spectrum), depth_(depth), accuracy_(accuracy) {}

  const Operator &hessian() const override { return spectrum_.pencil.hessian(depth_); }
  const Operator *norm() const override { return spectrum_.pencil.norm(depth_); }
  int iterations() const { return iterations_; }

  LinearOutcome solve(double multiplier, const Vector &g, double radius, Vector &s) override {
    shifted_.reset();
    shifted_ = std::make_unique<ShiftedHessian>(spectrum_, depth_, multiplier);
    const double g_norm = norm2(g);
    if (g_norm == 0) return LinearOutcome::kSolved;

    Vector residual = start_from(g, s);
    const double start_decrease = -(dot(g, s) + dot(residual, s)) / 2;
    const double unit = norm2(residual);  // the iteration works on a residual of length 1, whatever the scale
    if (unit <= kEpsilon * g_norm) return LinearOutcome::kSolved;
    scale(1 / unit, residual);

    bool too_long = false;
    Vector trial(s.space());
    CgSettings settings;
    settings.is_done = [&](const CgProgress &progress, const Vector &correction, double, const Vector &) {
      const double decrease = start_decrease + unit * (unit * progress.predicted_decrease);
      if (unit * progress.residual_norm <= accuracy_.residual(multiplier > 0, g_norm, decrease, radius))
        return true;
      combine(1, s, unit, correction, trial);
      too_long = length_in(norm(), trial) > longest_ * radius;
      return too_long;
    };
    const CgResult result = shifted_->minimize(residual, settings);
    iterations_ += result.progress.iterations;
    if (result.end == CgEnd::kNegativeCurvature) return LinearOutcome::kIndefinite;
    add_scaled(unit, result.step.s, s);
    if (too_long) {
      longest_ *= longest_;  // so that early exits, which bracket nothing, cannot go on for ever
      return LinearOutcome::kTooLong;
    }
    return result.end == CgEnd::kConverged ? LinearOutcome::kSolved : LinearOutcome::kUnfinished;
  }

  double inverse_form(const Vector &v) override {
    CgSettings settings;
    settings.is_done = [](const CgProgress &progress, const Vector &, double, const Vector &) {
      return progress.last_decrease <= 1e-3 * progress.predicted_decrease &&
             progress.residual_norm <= 0.1 * progress.initial_residual_norm;
    };
    const CgProgress progress = shifted_->minimize(v, settings).progress;
    iterations_ += progress.iterations;
    return 2 * progress.predicted_decrease;
  }

  const Eigenpair *lowest_pair(EigenTolerance tolerance) override {
    shifted_.reset();
    return &spectrum_.rqmg.refine(depth_, tolerance);
  }

  Definiteness confirm(double multiplier, double slack) override {
    shifted_.reset();
    return accuracy_.global ? test_definiteness(spectrum_, multiplier + slack) : Definiteness::kPositive;
  }

 private:
  // Scales s to the best multiple of itself, and returns g + As.
  Vector start_from(const Vector &g, Vector &s) const {
    const double length = norm2(s);
    if (std::isnormal(length)) {
      scale(1 / length, s);
      Vector residual(s.space());
      const double curvature = shifted_->matrix().apply_and_dot(s, residual);
      const double best = curvature > 0 ? -dot(g, s) / curvature : 0;
      scale(best, s);
      combine(1, g, best, residual, residual);
      return residual;
    }
    fill(0, s);
    return clone(g);
  }

  Spectrum &spectrum_;
  int depth_;
  SubproblemAccuracy accuracy_;
  std::unique_ptr<ShiftedHessian> shifted_;
  double longest_ = 2;  // in radii
  int iterations_ = 0;
};

// A prolongation that leaves unknowns out makes Q'Q singular. Its null vectors are given a high eigenvalue.
Step coarsest_step(const Pencil &pencil, const Vector &g, double radius, double tolerance) {
  const int depth = pencil.depths() - 1;
  const Matrix &norm = *pencil.norm(depth);
  Vector padding = norm.diagonal();
  scale(64 * kEpsilon, padding);
  replace_zeros(1, padding);
  const auto extra = norm.diagonal_matrix(padding);
  const auto hessian = pencil.hierarchy().matrix(depth).plus(pencil.magnitude(), *extra);
  return MoreSorensen(*hessian, norm.plus(1, *extra).get()).solve(g, radius, tolerance);
}

Step search_on_level(Spectrum &spectrum, int depth, const Vector &g, double radius, SecularSettings settings,
                     SubproblemAccuracy accuracy) {
  settings.tolerance = accuracy.length;
  settings.indefinite = spectrum.rqmg.latest(depth) != nullptr || spectrum.rqmg.latest(depth + 1) != nullptr;
  IterativeSystem system(spectrum, depth, accuracy);
  Step step = secular_search(system, g, radius, settings);
  step.iterations = system.iterations();
  return step;
}

}  // namespace

Step multilevel_more_sorensen(Spectrum &spectrum, const Vector &g, double radius, MmsVariant variant,
                              SubproblemAccuracy accuracy) {
  const Pencil &pencil = spectrum.pencil;
  const double slope = norm2(g) / radius;
  if (slope == 0 && pencil.proved_lowest() >= 0) return {.s = zeros(g.space()), .multiplier = 0};
  SecularSettings settings{.secant = variant != MmsVariant::kNewton};
  settings.ceiling = slope + std::clamp(-pencil.proved_lowest(), kEpsilon * pencil.magnitude(), pencil.magnitude());

  const int coarsest = variant == MmsVariant::kNaive ? 0 : pencil.depths() - 1;
  std::vector<Vector> gradients(coarsest + 1);
  for (int depth = 1; depth <= coarsest; ++depth)
    gradients[depth] = pencil.hierarchy().transfer(depth - 1).restricted(depth == 1 ? g : gradients[depth - 1]);

  const double coarse_length = std::max(accuracy.length, kTightestCoarseLength);
  double updates = 0;
  for (int depth = coarsest; depth > 0; --depth) {
    const Vector coarse_g = std::move(gradients[depth]);
    const Step step = depth == coarsest ? coarsest_step(pencil, coarse_g, radius, coarse_length)
                                        : search_on_level(spectrum, depth, coarse_g, radius, settings,
                                                          {coarse_length, coarse_length / 100, false});
    if (std::isfinite(step.multiplier)) settings.guess = step.multiplier;
    updates += step.multiplier_updates * coarse_g.space().global_size() / g.space().global_size();
  }
  Step step = search_on_level(spectrum, 0, g, radius, settings, accuracy);
  step.multiplier_updates += updates;
  return step;
}

}  // namespace mlopt
