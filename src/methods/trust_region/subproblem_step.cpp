#include "methods/trust_region/subproblem_step.hpp"

#include "linalg/box.hpp"
#include "methods/trust_region/krylov_step.hpp"

namespace mlopt {
namespace {

TaylorStep projected_cauchy_step(const TaylorModel &model, double radius) {
  Vector downhill = model.free_gradient();
  scale(-1 / norm2(downhill), downhill);
  TaylorStep straight = model.measured(std::move(downhill));
  if (!straight.s) return {};
  straight.minimize_along(radius);
  TaylorStep step = model.projected_search({}, straight.s);
  step.on_boundary = step.norm > 0.99 * radius;
  return step;
}

// At a singular Hessian an exact solver divides rounding by rounding, and x would wander along the null space.
// Such a step has neither a curvature nor a slope above the errors of H and g.
bool follows_rounding(const TaylorModel &model, const TaylorStep &step) {
  constexpr double kRounding = 16 * kEpsilon;
  if (!model.hessian.entries_are_exact()) return false;
  const Vector weights = model.hessian.entries->diagonal();
  const auto squared_size = [&](const Vector &v) {
    Vector weighted(v.space());
    multiply_entries(v, v, weighted);
    multiply_entries(weights, weighted, weighted);
    return norm1(weighted);
  };
  const double step_size = squared_size(step.s);
  const double hessian_error = std::max(kRounding, model.hessian.relative_error) * step_size;
  const double gradient_error = kRounding * std::sqrt(step_size) * std::sqrt(squared_size(model.at.x));
  return std::abs(step.curvature()) <= hessian_error && std::abs(step.slope) <= hessian_error + gradient_error;
}

}  // namespace

SubproblemStep::SubproblemStep(const MethodContext &context, SubproblemKind kind)
    : context_(context), settings_(context.session.settings().subproblem) {
  use(kind);
}

void SubproblemStep::use(SubproblemKind kind) {
  Session &session = context_.session;
  watch_ = {};
  settings_.kind = kind;
  solver_ = make_subproblem_solver({settings_, session.settings().hierarchy, session.levels(), context_.level,
                                    [&session] { session.check_time(); }});
}

TaylorStep SubproblemStep::step(const TaylorModel &model, double radius) {
  // Truncated CG stops where it first meets the boundary, often still on the steepest descent, and can jam there
  // when f is badly scaled. GLTR goes on along the boundary.
  constexpr int kMaxTruncations = 20;
  const bool free_to_choose = context_.session.settings().subproblem.kind == SubproblemKind::kAuto;
  if (free_to_choose && settings_.kind == SubproblemKind::kTcg && boundary_steps_ >= kMaxTruncations)
    use(SubproblemKind::kGltr);

  iterations_ = 0;
  TaylorStep step;
  if (model.limits != nullptr) {
    step = within_bounds(model, radius);
  } else {
    if (watch_.changed_to(model.hessian)) solver_->set_hessian(model.hessian);
    Step solution = solved(model.at.g, radius, forcing(norm2(model.at.g)));
    step = model.measured(std::move(solution.s));
    step.on_boundary = solution.on_boundary;
    if (!step.descends() || follows_rounding(model, step)) step = truncated_cg_step(model, radius);
  }
  boundary_steps_ += step.on_boundary ? 1 : 0;
  step.iterations = iterations_;
  step.kind = "newton";
  return step;
}

// Falls with the root of the gradient, for superlinear convergence, but asks for no more than the tolerance needs.
double SubproblemStep::forcing(double gradient_norm) {
  constexpr double kLoosest = 0.1;
  constexpr double kTightest = 1e-8;
  largest_gradient_norm_ = std::max(largest_gradient_norm_, gradient_norm);
  const double superlinear = std::sqrt(gradient_norm / largest_gradient_norm_) * kLoosest;
  return std::clamp(std::max(superlinear, context_.gradient_target / gradient_norm / 2), kTightest, kLoosest);
}

Step SubproblemStep::solved(const Vector &g, double radius, double forcing) {
  Step step = solver_->solve(g, radius, forcing);
  iterations_ += step.iterations;
  Statistics &statistics = context_.session.statistics();
  statistics.subproblem = solver_->name();
  statistics.coarsening = solver_->hierarchy_name();
  statistics.multiplier_updates += step.multiplier_updates;
  return step;
}

TaylorStep SubproblemStep::within_bounds(const TaylorModel &model, double radius) {
  constexpr int kMaxFaces = 8;
  constexpr double kLeastGain = 1.1;
  const Space &space = model.at.g.space();
  const double tolerance = forcing(norm2(model.free_gradient()));
  TaylorStep step = projected_cauchy_step(model, radius);
  if (!step.s) return step;

  double previous_count = kInfinity;
  for (int face = 0; face < kMaxFaces; ++face) {
    Vector free = interior_mask(*model.limits, step.s);
    const double count = norm1(free);
    if (count == 0 || count >= previous_count) break;
    previous_count = count;

    Vector held(space);
    multiply_entries(free, step.s, held);
    combine(1, step.s, -1, held, held);
    const double held_share = norm2(held) / radius;
    if (held_share >= 1) break;
    Vector g(space);
    model.hessian.product->apply(held, g);
    add_scaled(1, model.at.g, g);
    multiply_entries(free, g, g);

    solver_->set_hessian(masked(model.hessian, free));
    Step target = solved(g, radius * std::sqrt(1 - held_share * held_share), tolerance);
    multiply_entries(free, target.s, target.s);
    add_scaled(1, held, target.s);

    const double before = step.predicted_decrease;
    step = model.projected_search(std::move(step), target.s);
    step.on_boundary = step.norm > 0.9 * radius;
    add_scaled(-1, step.s, target.s);
    if (norm_inf(target.s) == 0 || (face > 0 && step.predicted_decrease < kLeastGain * before)) break;
  }
  return step;
}

}  // namespace mlopt
