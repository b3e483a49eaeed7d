#include "subproblem/gltr.hpp"

#include "eigen/lanczos.hpp"
#include "linalg/tridiagonal_operator.hpp"
#include "subproblem/definiteness.hpp"
#include "subproblem/factored_system.hpp"

namespace mlopt {
namespace {

// Exact arithmetic would need one.
constexpr Index kMostStepsPerUnknown = 10;

// With an empty s if the iteration leaves the region.
Step interior_step(const Spectrum &spectrum, const Vector &g, double radius, SubproblemAccuracy accuracy) {
  const double g_norm = norm2(g);
  Vector unit(g.space());
  scale(1 / g_norm, g, unit);
  CgSettings settings;
  settings.radius = radius / g_norm;
  settings.max_iterations = spectrum.limits.max_iterations;
  settings.is_done = [&](const CgProgress &progress, const Vector &, double, const Vector &) {
    spectrum.limits.check_time();
    return progress.residual_norm <= accuracy.residual(false, 1, progress.predicted_decrease, settings.radius);
  };
  CgResult result = truncated_cg(spectrum.pencil.hessian(0), unit, settings);
  Step step{.s = {}, .multiplier = 0, .iterations = result.progress.iterations};
  if (result.end != CgEnd::kConverged && result.end != CgEnd::kIterationLimit) return step;
  step.s = std::move(result.step.s);
  scale(g_norm, step.s);
  step.accurate = result.end == CgEnd::kConverged;
  return step;
}

// With an empty s if rounding keeps the iteration from converging.
Step krylov_step(const Spectrum &spectrum, const Vector &g, double radius, SubproblemAccuracy accuracy) {
  const double g_norm = norm2(g);
  Workspace local;  // for the tridiagonal problem, which every process solves
  Lanczos lanczos(spectrum.pencil.hessian(0), g, spectrum.limits);
  double multiplier = 0;
  for (;;) {
    const bool more = lanczos.grow();
    TridiagonalOperator projected(local, lanczos.tridiagonal());
    const Vector projected_g = axis_vector(projected.space(), 0, g_norm);
    const Step small =
        FactoredSystem(projected, nullptr, projected, projected.diagonal(), projected.absolute_row_sums())
            .minimize(projected_g, radius, std::min(accuracy.length, 1e-4), multiplier);
    multiplier = small.multiplier;
    const int size = lanczos.tridiagonal().size();
    // Under negative curvature the model's slope on the boundary can be far above |g|.
    const double slope = std::max(g_norm, small.predicted_decrease / radius);
    const bool converged = lanczos.residual(entry(small.s, size - 1)) <=
                           accuracy.residual(small.on_boundary, slope, small.predicted_decrease, radius);
    if (more && !converged && size > kMostStepsPerUnknown * g.space().global_size())
      return {.s = {}, .iterations = size};
    if (more && !converged) continue;
    return {.s = lanczos.combination(small.s.data()),
            .predicted_decrease = small.predicted_decrease,
            .on_boundary = small.on_boundary,
            .multiplier = multiplier,
            .iterations = size,
            .accurate = converged || size < spectrum.limits.max_iterations};
  }
}

// Evaluates the step. False if a better one is known to exist.
bool stands(Spectrum &spectrum, const Vector &g, double radius, SubproblemAccuracy accuracy, Step &step) {
  const double promised = step.predicted_decrease;
  evaluate_step(spectrum.pencil.hessian(0), nullptr, g, radius, step);
  // Lost orthogonality can make the step worse than the tridiagonal problem promised.
  const double allowed_loss = accuracy.length / 10 * step.predicted_decrease;
  if (!step.accurate) return true;
  if (promised - step.predicted_decrease > allowed_loss) return false;
  if (!accuracy.global) return true;
  const Definiteness found = test_definiteness(spectrum, step.multiplier + allowed_loss / radius / radius);
  step.accurate = found == Definiteness::kPositive;
  return found != Definiteness::kNegative;
}

}  // namespace

Step gltr(Spectrum &spectrum, const Vector &g, double radius, SubproblemAccuracy accuracy) {
  int iterations = 0;
  const auto counted = [&](Step step) {
    iterations = step.iterations += iterations;
    return step;
  };
  if (std::isnormal(norm2(g))) {
    Step step = counted(interior_step(spectrum, g, radius, accuracy));
    if (!step.s) step = counted(krylov_step(spectrum, g, radius, accuracy));
    if (step.s && stands(spectrum, g, radius, accuracy, step)) return step;
  }
  return counted(multilevel_more_sorensen(spectrum, g, radius, MmsVariant::kSecant, accuracy));
}

}  // namespace mlopt
