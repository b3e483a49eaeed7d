#include "methods/auto/multigrid_newton.hpp"

#include "linalg/box.hpp"
#include "methods/auto/bounded_step.hpp"
#include "methods/auto/damping_rule.hpp"
#include "methods/auto/search_refinement.hpp"

namespace mlopt {
namespace {

constexpr double kLoosestForcing = 0.2;
constexpr double kFirstForcing = 0.03;
// A Hessian that foretold the gradient this well serves for another step.
constexpr double kReuseMismatch = 1e-2;
constexpr double kPoorMismatch = 0.1;
constexpr int kMaxCgIterations = 500;
// A Hessian far from the solution may be hard in a way that soon passes, so a loose solve is cut short rather than
// given a costlier cycle, unless that keeps happening.
constexpr double kLooseForcing = 1e-2;
constexpr int kLooseIterations = 10;
constexpr int kMostCutShort = 3;
constexpr int kMaxConvexifications = 40;
constexpr int kMaxFailures = 3;

class MultigridNewton final : public Method {
 public:
  explicit MultigridNewton(const MethodContext &context)
      : context_(context),
        bounds_(context.objective.bounds()),
        model_(context.session, context.level, context.objective, HessianNeed::kCheapEntries,
               &context.session.statistics().coarsening),
        follows_coarse_level_(!std::isnan(context.session.experience().first_mismatch)) {
    if (follows_coarse_level_) forcing_ = std::min(kFirstForcing, context.session.experience().first_mismatch / 4);
    if (context.objective.is_quadratic()) forcing_ = 0;
  }

  Outcome advance(Iterate &iterate, IterationRecord &record) override {
    if (wants_hessian_) model_.update(iterate);
    record.kind = model_.is_current() ? "newton" : "newton, old Hessian";
    ModelStep step = convex_step(iterate, record);
    if (rule_.damping().any()) record.kind = "damped";
    const double slope = step.negative_direction ? 0 : -dot(iterate.g, step.s);
    // With negative curvature, a step that the bounds end may be level at first.
    Search search = step.predicted_decrease > 0
                        ? backtrack(context_.evaluator, iterate, step.s, std::max(slope, step.predicted_decrease))
                        : Search{};
    if (!search.found()) return try_otherwise(step.predicted_decrease > 0);
    record.ratio = search.trial.decrease / step.predicted_decrease;

    const double mismatch = search.length == 1 ? gradient_mismatch(iterate, search.trial.point, step.residual) : 1;
    step.residual = {};
    if (mismatch > kPoorMismatch) {
      const bool still_falling = search.length == 1 && -dot(search.trial.point.g, step.s) > 0.25 * slope;
      if (still_falling) extend(context_.evaluator, iterate, step.s, search);
      if (bounds_ == nullptr || search.length < 1) refine(context_.evaluator, iterate, step.s, slope, search);
    }
    record.expected_error = std::min(search.trial.step_norm, step.error + mismatch * search.trial.step_norm);
    expected_error_ = record.expected_error;
    adapt_damping(step, search, record.ratio);
    adapt_accuracy(mismatch);
    step.s = {};
    cut_short_ = step.iterations >= kLooseIterations ? cut_short_ + 1 : 0;
    model_.note_move(search.trial.step_norm / x_size_, mismatch);
    context_.evaluator.accept(std::move(search.trial), iterate);
    failures_ = 0;
    return Outcome::kMoved;
  }

  void restart() override {
    model_.note_move();
    rule_.reset();
    expected_error_ = kInfinity;
    wants_hessian_ = true;
    forcing_ = kFirstForcing;
    failures_ = 0;
  }

  LocalModel *local_model() override { return &model_; }

 private:
  double free_gradient_norm(const Iterate &iterate, double (*norm)(const Vector &)) const {
    return projected_gradient_norm(bounds_, iterate.x, iterate.g, norm);
  }

  StepAccuracy accuracy(const Iterate &iterate) {
    x_size_ = norm_inf(iterate.x);
    gradient_norm_ = free_gradient_norm(iterate, norm2);
    const bool maximum = context_.session.settings().gradient_norm == GradientNorm::kMaximum;
    const double size = maximum ? free_gradient_norm(iterate, norm_inf) : gradient_norm_;
    // The driver has refuted the latest claim to be within the tolerance, so the solves miss a soft direction.
    const bool refuted = expected_error_ <= 0.2 * context_.solution_target * x_size_;
    if (refuted) caution_ = std::max(1e-2 * caution_, 1e-6);
    if (refuted) forcing_ = std::min(forcing_, 0.1 * caution_);
    const bool loose = forcing_ >= kLooseForcing && cut_short_ < kMostCutShort;
    return {.forcing = forcing_,
            .residual = gradient_norm_ * std::min(0.9 * context_.gradient_target / size, 0.3),
            .error = 0.02 * caution_ * context_.solution_target,
            .x_size = x_size_,
            .iterations = loose ? kLooseIterations : kMaxCgIterations,
            .adapts = !loose};
  }

  // Raises the damping until the solve meets no negative curvature.
  ModelStep convex_step(const Iterate &iterate, IterationRecord &record) {
    const StepAccuracy wanted = accuracy(iterate);
    const Box box = bounds_ != nullptr ? step_bounds(*bounds_, iterate.x) : Box{};
    const bool nested = steps_ == 0 && !follows_coarse_level_;
    for (int attempt = 0;; ++attempt) {
      model_.set_damping(rule_.damping());
      ModelStep step = bounds_ != nullptr ? bounded_step(model_, iterate.x, iterate.g, box, wanted, nested)
                                          : newton_step(model_, iterate.x, iterate.g, wanted);
      record.inner_iterations += step.iterations;
      if (!step.negative_direction) return step;
      if (attempt == kMaxConvexifications) {
        step.predicted_decrease = 0;
        return step;
      }
      rule_.make_convex(*model_.hessian().entries, iterate.g, step.negative_direction, step.curvature,
                        x_size_ > 0 ? x_size_ : 1);
    }
  }

  // How far the new gradient is from the model's, relative to the old one. Overwrites the residual.
  double gradient_mismatch(const Iterate &from, const Iterate &to, Vector &residual) const {
    if (bounds_ == nullptr) return add_scaled_and_norm(1, to.g, residual) / gradient_norm_;
    add_scaled(1, to.g, residual);
    multiply_entries(free_mask(*bounds_, from.x, from.g), residual, residual);
    return norm2(residual) / gradient_norm_;
  }

  void adapt_damping(const ModelStep &step, const Search &search, double ratio) {
    if (search.length < 1) ++context_.objective.space().counts().backtracks;
    if (search.length >= 0.7) rule_.relax(ratio);
    // Stiffness would tie an unknown near the edge of the domain to its neighbours, which drag it ever nearer.
    if (search.length < 0.7 && context_.evaluator.met_domain_edge()) return rule_.relax(1);
    if (search.trial.judged_by_gradient || !model_.is_current()) return;
    rule_.note_length(*model_.hessian().entries, step.s, 2 * step.predicted_decrease, search.length);
  }

  // A solve need be no closer than the model is right. With a new Hessian the mismatch shrinks with the step.
  void adapt_accuracy(double mismatch) {
    if (steps_++ == 0) context_.session.experience().first_mismatch = mismatch;
    wants_hessian_ = mismatch > kReuseMismatch;
    const double expected = wants_hessian_ ? mismatch * std::max(mismatch, forcing_) : 2 * mismatch;
    forcing_ = std::min(expected / 2, kLoosestForcing);
  }

  Outcome try_otherwise(bool had_step) {
    wants_hessian_ = true;
    if (!model_.is_current()) return Outcome::kRejected;
    if (++failures_ > kMaxFailures || (!had_step && !rule_.damping().any())) return Outcome::kStalled;
    rule_.distrust(*model_.hessian().entries);
    return Outcome::kRejected;
  }

  const MethodContext &context_;
  const Box *bounds_;
  LocalModel model_;
  DampingRule rule_;
  bool follows_coarse_level_;
  bool wants_hessian_ = true;
  double forcing_ = kFirstForcing;
  double gradient_norm_ = 0;
  double x_size_ = 0;
  double expected_error_ = kInfinity;
  double caution_ = 1;
  int cut_short_ = 0;  // loose solves in a row that ran out of iterations
  Index steps_ = 0;
  int failures_ = 0;
};

}  // namespace

std::unique_ptr<Method> make_multigrid_newton(const MethodContext &context) {
  return std::make_unique<MultigridNewton>(context);
}

}  // namespace mlopt
