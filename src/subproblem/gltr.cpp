#include "subproblem/gltr.hpp"

#include "eigen/lanczos.hpp"
#include "linalg/tridiagonal_operator.hpp"
#include "subproblem/definiteness.hpp"
#include "subproblem/factored_system.hpp"

namespace mlopt {
namespace {

// With an empty s if the iteration leaves the region.
Step interior_step(const Spectrum &spectrum, const Vector &g, double radius, StepAccuracy accuracy) {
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

Step krylov_step(const Spectrum &spectrum, const Vector &g, double radius, StepAccuracy accuracy) {
  const double g_norm = norm2(g);
  Workspace local;  // for the tridiagonal problem, which every process solves
  Lanczos lanczos(spectrum.pencil.hessian(0), g, spectrum.limits);
  double multiplier = 0;
  for (;;) {
    const bool more = lanczos.grow();
    TridiagonalOperator projected(local, lanczos.tridiagonal());
    Vector projected_g = zeros(projected.space());
    set_entry(0, g_norm, projected_g);
    const Step small =
        FactoredSystem(projected, nullptr, projected, projected.diagonal(), projected.absolute_row_sums())
            .minimize(projected_g, radius, std::min(accuracy.length, 1e-4), multiplier);
    multiplier = small.multiplier;
    const int size = lanczos.tridiagonal().size();
    const bool converged = lanczos.residual(entry(small.s, size - 1)) <=
                           accuracy.residual(small.on_boundary, g_norm, small.predicted_decrease, radius);
    if (more && !converged) continue;
    return {.s = lanczos.combination(small.s.data()),
            .predicted_decrease = small.predicted_decrease,
            .on_boundary = small.on_boundary,
            .multiplier = multiplier,
            .iterations = size,
            .accurate = converged || size < spectrum.limits.max_iterations};
  }
}

}  // namespace

Step gltr(Spectrum &spectrum, const Vector &g, double radius, StepAccuracy accuracy) {
  int iterations = 0;
  if (std::isnormal(norm2(g))) {
    Step step = interior_step(spectrum, g, radius, accuracy);
    iterations = step.iterations;
    if (!step.s) {
      step = krylov_step(spectrum, g, radius, accuracy);
      iterations += step.iterations;
    }
    step.iterations = iterations;
    // Lost orthogonality can make the step worse than the tridiagonal problem promised.
    const double promised = step.predicted_decrease;
    evaluate_step(spectrum.pencil.hessian(0), nullptr, g, radius, step);
    if (!accuracy.global || !step.accurate) return step;
    const double allowed_loss = accuracy.length / 10 * step.predicted_decrease;
    if (promised - step.predicted_decrease <= allowed_loss) {
      const Definiteness found = test_definiteness(spectrum, step.multiplier + allowed_loss / radius / radius);
      step.accurate = found == Definiteness::kPositive;
      if (found != Definiteness::kNegative) return step;
    }
  }
  Step step = multilevel_more_sorensen(spectrum, g, radius, MmsVariant::kSecant, accuracy);
  step.iterations += iterations;
  return step;
}

}  // namespace mlopt
