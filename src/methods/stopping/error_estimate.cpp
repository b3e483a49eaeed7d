#include "methods/stopping/error_estimate.hpp"

#include "linalg/box.hpp"
#include "linalg/composed_operators.hpp"

namespace mlopt {
namespace {

double cycle_size(LocalModel &model, const Vector &residual) {
  Vector step(residual.space());
  model.cycle()->multiply(residual, step);
  return norm_inf(step);
}

// About the reciprocal of each row's size, from products with random vectors.
Vector inverse_row_sizes(const Operator &hessian) {
  constexpr int kProbes = 3;
  const Space &space = hessian.space();
  Vector sizes = zeros(space);
  Vector image(space);
  for (int probe = 0; probe < kProbes; ++probe) {
    hessian.apply(random_vector(space, 9 + probe), image);
    space.for_each([&](Index i) { sizes[i] += std::abs(image[i]); });
  }
  divide_entries(filled(space, 1), sizes, sizes);
  return sizes;
}

double weighted_size(const Vector &weights, const Vector &v) {
  Vector product(v.space());
  multiply_entries(weights, v, product);
  return norm_inf(product);
}

// Conjugate gradients without a cycle can pass over rows that are far softer than the rest, such as those of a
// field in other units. If they have, a solve that weights the rows alike gives the step that those still lack.
double error_of_soft_rows(LocalModel &model, Vector weights, const Vector &x, const Vector &g,
                          const Vector &residual, CgSettings settings) {
  if (weighted_size(weights, residual) <= 0.1 * weighted_size(weights, g)) return 0;
  const auto preconditioner = diagonal_operator(std::move(weights));
  settings.preconditioner = preconditioner.get();
  settings.relative_residual = 0;
  const CgResult result = model.solve(x, residual, settings);
  return result.end == CgEnd::kConverged ? norm_inf(result.step.s) : kInfinity;
}

// They can also pass over a soft mode, such as the offset of a body on weak springs, and then x mostly is that
// mode.
double error_along_x(LocalModel &model, const Vector &weights, const Vector &x, const Vector &residual) {
  Vector work(x.space());
  x.space().for_each([&](Index i) { work[i] = weights[i] > 0 ? x[i] / weights[i] * x[i] : 0; });
  const double slope = std::abs(dot(residual, x)) - kEpsilon * norm2(work);
  if (!(slope > 0)) return 0;
  const double curvature = model.system().product->apply_and_dot(x, work);
  return curvature > 0 ? slope / curvature * norm_inf(x) : 0;
}

}  // namespace

void settle_model(LocalModel &model, const Iterate &iterate, const Box *bounds) {
  model.set_damping({});
  model.set_mask(bounds != nullptr ? free_mask(*bounds, iterate.x, iterate.g) : Vector());
  if (!model.is_nearly_current()) model.update(iterate);
}

ErrorEstimate estimate_error(LocalModel &model, const Iterate &iterate, const Box *bounds, double limit,
                             const Operator *approximate_inverse) {
  settle_model(model, iterate, bounds);
  const Vector projected = bounds != nullptr ? projected_gradient(*bounds, iterate.x, iterate.g) : Vector();
  const Vector &g = projected ? projected : iterate.g;
  const bool multigrid = model.system().entries_are_exact();
  const double condition = multigrid ? model.known_condition() : kInfinity;
  double unresolved = 1;  // a factor for what the solve has not reached

  CgSettings settings;
  settings.preconditioner = approximate_inverse;
  settings.relative_residual = multigrid ? 1e-10 : 1e-5;
  settings.max_iterations = static_cast<int>(std::min<Index>(100 + 10 * iterate.x.space().global_size(), 100000));
  const auto is_settled = [&](const CgProgress &progress, const Vector &s) {
    const double size = norm_inf(s);
    if (size > limit) return true;
    if (2 * size * condition <= limit) {
      unresolved = condition;
      return true;
    }
    // Without a cycle, what is left of the residual may stand for much more of the step.
    const double left =
        multigrid ? 1e-2 : std::min(1e-3, 1e-5 * limit / size * (approximate_inverse != nullptr ? 10 : 1));
    return progress.last_decrease <= 1e-3 * progress.predicted_decrease &&
           progress.residual_norm <= left * progress.initial_residual_norm;
  };
  bool judged = false;
  settings.is_done = [&](const CgProgress &progress, const Vector &s, double /*length*/, const Vector & /*d*/) {
    judged = is_settled(progress, s);
    return judged;
  };
  CgResult result = model.solve(iterate.x, g, settings);
  if (result.end != CgEnd::kConverged) return {kInfinity, std::move(result.direction), {}};
  double error = unresolved * norm_inf(result.step.s);
  const CgProgress &progress = result.progress;
  if (model.cycle() == nullptr) {
    if (error <= limit) {
      Vector weights = inverse_row_sizes(*model.system().product);
      error += error_along_x(model, weights, iterate.x, result.residual);
      error += error_of_soft_rows(model, std::move(weights), iterate.x, g, result.residual, settings);
    }
  } else if (!judged && progress.residual_norm > settings.relative_residual * progress.initial_residual_norm) {
    // The solve has left a residual that it takes for rounding, but x is uncertain by what that stands for.
    error += cycle_size(model, result.residual);
  }
  return {error, {}, std::move(result.step.s)};
}

double cycle_error(LocalModel &model, const Iterate &iterate, const Box *bounds) {
  const Vector projected = bounds != nullptr ? projected_gradient(*bounds, iterate.x, iterate.g) : Vector();
  const Vector &g = projected ? projected : iterate.g;
  constexpr double kUnseenCondition = 1e4;
  if (model.cycle() != nullptr) return cycle_size(model, g);
  return kUnseenCondition * weighted_size(inverse_row_sizes(*model.system().product), g);
}

}  // namespace mlopt
