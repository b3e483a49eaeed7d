#include "methods/level_solve.hpp"

#include <utility>

#include "linalg/box.hpp"
#include "linalg/error.hpp"
#include "methods/convergence.hpp"
#include "methods/curvature_check.hpp"
#include "methods/error_estimate.hpp"
#include "methods/line_search.hpp"
#include "methods/log.hpp"
#include "methods/method_choice.hpp"
#include "methods/safeguards.hpp"

namespace mlopt {
namespace {

// After each so many iterations, a solve that is getting nowhere is examined.
constexpr Index kLingering = 30;

class LevelSolve {
 public:
  LevelSolve(Session &session, const LevelTask &task, Iterate &iterate)
      : session_(session),
        task_(task),
        iterate_(iterate),
        objective_(session.objective(task.level)),
        evaluator_(objective_),
        context_{session, task.level, objective_, evaluator_, task.gradient_target, task.solution_target},
        method_(make_method(context_, iterate)),
        convergence_(context_, *method_),
        first_size_(std::max(1.0, norm_inf(iterate.x))),
        first_f_(iterate.f) {}

  void run(const IterationRecord &record, Verdict verdict) {
    try {
      iterate_until_stationary(record, verdict);
    } catch (const Failure &failure) {
      // Far out, rounding in f stops a solve that a faint slope is still pulling on.
      if (failure.status() == MLOPT_STOP_NO_PROGRESS && runs_away(4)) fail_unbounded();
      throw;
    }
  }

 private:
  void iterate_until_stationary(IterationRecord record, Verdict verdict) {
    for (Outcome outcome = Outcome::kMoved;; verdict = report(session_, record, iterate_)) {
      const bool stationary = is_stationary(record, outcome, verdict);
      Search escape = search_past_saddle(stationary);
      if (stationary && !escape.found()) break;
      check_limits(record);
      record = {.level = task_.level, .iteration = record.iteration + 1, .kind = {}};
      outcome = escape.found() ? take(std::move(escape), record) : method_->advance(iterate_, record);
      complete(record, outcome);
    }
    evaluator_.confirm(iterate_);
  }

  bool runs_away(double farthest) {
    return norm_inf(iterate_.x) > 1e3 * first_size_ && falls_along_ray(objective_, iterate_, first_f_, farthest);
  }

  bool is_stationary(const IterationRecord &record, Outcome outcome, Verdict verdict) {
    const bool lingering = record.iteration > 0 && record.iteration % kLingering == 0;
    const bool uses_hessian = method_->affordable_hessian() != HessianNeed::kProduct;
    if (lingering && record.gradient_norm > std::exchange(lingering_gradient_, record.gradient_norm) / 2 &&
        runs_away(0x1p16)) {
      fail_unbounded();
    }
    const bool doubtful = outcome == Outcome::kStalled || record.iteration == kLingering;
    if (doubtful && uses_hessian && replace_wrong_hessian()) return false;

    const bool stationary = convergence_.reached(iterate_, record, outcome, verdict);
    // A true Newton step cuts the gradient by far more than this.
    const bool linear = record.gradient_norm > 0.1 * std::exchange(previous_gradient_, record.gradient_norm);
    if (!stationary) return false;
    return !(task_.solution_target > 0 && verdict == Verdict::kOwnTest && linear && replace_wrong_hessian());
  }

  bool replace_wrong_hessian() {
    if (objective_.hessian_source() == "differences" || objective_.is_quadratic()) return false;
    LocalModel &model = convergence_.model();
    if (!model.is_nearly_current()) model.update(iterate_);
    if (hessian_matches_gradient(objective_, iterate_, model.hessian())) return false;
    session_.log("the Hessian does not match the gradient, so differences of the gradient take its place");
    objective_.distrust_hessian();
    if (task_.level == 0) session_.statistics().hessian_source = objective_.hessian_source();
    method_->restart();
    convergence_.restart();
    return true;
  }

  [[noreturn]] void fail_unbounded() const {
    fail(MLOPT_STOP_UNBOUNDED, "f appears to be unbounded below: it has fallen to ", iterate_.f,
         " at |x| = ", norm_inf(iterate_.x), "; check its sign, and that the boundary conditions hold x in place");
  }

  // A search that fails shows that f does not have the curvature that its Hessian claims, or the bounds bar it.
  Search search_past_saddle(bool stationary) {
    if (!stationary) return {};
    const bool wanted = session_.settings().subproblem.curvature_check != CurvatureCheck::kOff;
    Vector direction = convergence_.take_negative_direction();
    if (!direction && task_.checks_curvature && wanted) {
      LocalModel &model = convergence_.model();
      settle_model(model, iterate_, objective_.bounds());
      CurvatureKnowledge known{.hessian = &model.system(), .free = model.mask()};
      if (const MultigridCycle *cycle = model.cycle_if_worthwhile()) {
        known.approximate_inverse = cycle;
        if (model.cycle_is_galerkin()) known.cycle = cycle;
      } else if (known.free == nullptr) {
        known.approximate_inverse = method_->approximate_inverse();
      }
      direction = negative_curvature_direction(session_, task_.level, known);
    }
    if (!direction) return {};
    break_symmetry(direction);
    return leave_saddle(evaluator_, iterate_, direction);
  }

  // A trace of every other direction lets the next steps leave all the saddles at once, not one at a time.
  void break_symmetry(Vector &direction) {
    LocalModel &model = convergence_.model();
    Vector mixed = random_vector(direction.space(), 7 + session_.statistics().saddle_escapes);
    if (model.mask() != nullptr) multiply_entries(*model.mask(), mixed, mixed);
    combine(1, direction, 1e-4 * norm2(direction) / norm2(mixed), mixed, mixed);
    Vector image(direction.space());
    const Operator &hessian = *model.system().product;
    const double curvature = hessian.apply_and_dot(direction, image);
    if (curvature < 0 && hessian.apply_and_dot(mixed, image) < 0.9 * curvature) direction = std::move(mixed);
  }

  Outcome take(Search &&escape, IterationRecord &record) {
    evaluator_.accept(std::move(escape.trial), iterate_);
    method_->restart();
    convergence_.restart();
    ++session_.statistics().saddle_escapes;
    record.kind = "saddle";
    return Outcome::kMoved;
  }

  void check_limits(const IterationRecord &record) {
    if (iterate_.f < kOverflowing || record.step_norm > 1e15 * first_size_) {
      if (falls_along_ray(objective_, iterate_, first_f_, 0x1p64)) fail_unbounded();
      if (iterate_.f < -1e250 || (record.step_norm > 1e60 * first_size_ && iterate_.f < 0)) fail_unbounded();
    }
    if (record.iteration >= task_.max_iterations) {
      fail(MLOPT_STOP_ITERATIONS, "stopped at the iteration limit, max_iterations = ", task_.max_iterations);
    }
    session_.check_time();
  }

  void complete(IterationRecord &record, Outcome outcome) {
    ++objective_.space().counts().iterations;
    record.f = iterate_.f;
    record.gradient_norm = gradient_size(session_.settings(), objective_, iterate_);
    if (outcome == Outcome::kMoved) record.step_norm = evaluator_.last_step_norm();
    if (task_.level > 0) return;
    session_.statistics().inner_iterations += record.inner_iterations;
    if (outcome != Outcome::kMoved) ++session_.statistics().rejected_steps;
  }

  Session &session_;
  const LevelTask &task_;
  Iterate &iterate_;
  UserObjective &objective_;
  StepEvaluator evaluator_;
  MethodContext context_;
  std::unique_ptr<Method> method_;
  Convergence convergence_;
  double first_size_;
  double first_f_;
  double previous_gradient_ = 0;
  double lingering_gradient_ = kInfinity;
};

}  // namespace

double gradient_size(const Settings &settings, const Objective &objective, const Iterate &iterate) {
  const auto norm = settings.gradient_norm == GradientNorm::kMaximum ? norm_inf : norm2;
  const Box *bounds = objective.bounds();
  return projected_gradient_norm(bounds, iterate.x, iterate.g, norm);
}

IterationRecord record_of(Session &session, int level, const Iterate &iterate, Index iteration,
                          std::string_view kind) {
  const double gradient_norm = gradient_size(session.settings(), session.objective(level), iterate);
  return {.level = level, .iteration = iteration, .f = iterate.f, .gradient_norm = gradient_norm, .kind = kind};
}

Verdict report(Session &session, const IterationRecord &record, const Iterate &iterate) {
  if (record.level == 0) {
    Statistics &statistics = session.statistics();
    statistics.iterations = record.iteration;
    statistics.objective = record.f;
    statistics.gradient_norm = record.gradient_norm;
  }
  log_iteration(session, record);
  if (record.level > 0) return Verdict::kOwnTest;
  const Observers &observers = session.observers();
  if (observers.monitor) observers.monitor(record, iterate.x);
  return observers.judge ? observers.judge(record, iterate) : Verdict::kOwnTest;
}

void solve_level(Session &session, const LevelTask &task, Iterate &iterate, IterationRecord record,
                 Verdict verdict) {
  LevelSolve(session, task, iterate).run(record, verdict);
}

}  // namespace mlopt
