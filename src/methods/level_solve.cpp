#include "methods/level_solve.hpp"

#include <utility>

#include "linalg/box.hpp"
#include "linalg/error.hpp"
#include "methods/log.hpp"
#include "methods/method_choice.hpp"
#include "methods/stopping/convergence.hpp"
#include "methods/stopping/curvature_check.hpp"
#include "methods/stopping/error_estimate.hpp"
#include "methods/stopping/hessian_check.hpp"
#include "methods/stopping/saddle_search.hpp"
#include "methods/stopping/soft_mode.hpp"
#include "methods/stopping/unboundedness.hpp"

namespace mlopt {
namespace {

// After so many iterations the user's Hessian is under suspicion.
constexpr Index kLongSolve = 30;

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
        soft_mode_(objective_, evaluator_),
        unboundedness_(objective_, evaluator_, iterate) {}

  void run(const IterationRecord &record, Verdict verdict) {
    try {
      iterate_until_stationary(record, verdict);
    } catch (const Failure &failure) {
      if (failure.status() == MLOPT_STOP_NO_PROGRESS) unboundedness_.check_stalled();
      throw;
    }
  }

 private:
  void iterate_until_stationary(IterationRecord record, Verdict verdict) {
    for (Outcome outcome = Outcome::kMoved;; verdict = report(session_, record, iterate_)) {
      const bool stationary = is_stationary(record, outcome, verdict);
      std::string_view kind;
      Search lower = stationary ? search_further(record, kind) : Search{};
      if (stationary && !lower.found()) break;
      check_limits(record);
      record = {.level = task_.level, .iteration = record.iteration + 1, .kind = kind};
      outcome = lower.found() ? take(std::move(lower)) : method_->advance(iterate_, record);
      complete(record, outcome);
    }
    evaluator_.confirm(iterate_);
  }

  bool is_stationary(const IterationRecord &record, Outcome outcome, Verdict verdict) {
    const bool doubtful = outcome == Outcome::kStalled || record.iteration == kLongSolve;
    if (doubtful && method_->uses_hessian() && replace_wrong_hessian()) return false;
    const bool stationary = convergence_.reached(iterate_, record, outcome, verdict);
    // A true Newton step cuts the gradient by far more than this.
    const bool linear = record.gradient_norm > 0.1 * std::exchange(previous_gradient_, record.gradient_norm);
    if (!stationary) return false;
    const bool by_solution = task_.solution_target > 0 && verdict == Verdict::kOwnTest;
    if (by_solution || (record.gradient_norm == 0 && verdict != Verdict::kConverged))
      unboundedness_.check_stationary();
    return !(by_solution && linear && replace_wrong_hessian());
  }

  bool replace_wrong_hessian() {
    if (objective_.takes_differences() || objective_.is_quadratic()) return false;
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

  // A lower point, if the first-order test has been misled. Sets the kind of the step.
  Search search_further(const IterationRecord &record, std::string_view &kind) {
    Leads leads = convergence_.take_leads();
    kind = "flat";
    Search search;
    if (leads.flat_direction)
      search = cross_flat(evaluator_, objective_, iterate_, std::move(leads.flat_direction), leads.tolerance);
    if (!search.found() && leads.soft_direction)
      search = soft_mode_.settle(iterate_, std::move(leads.soft_direction), leads.tolerance);
    if (search.found()) return search;
    kind = "saddle";
    const bool checks =
        task_.checks_curvature && session_.settings().subproblem.curvature_check != CurvatureCheck::kOff;
    Vector direction = std::move(leads.negative_direction);
    if (!direction && checks) {
      settle_model(convergence_.model(), iterate_, objective_.bounds());
      direction = negative_curvature_direction(session_, convergence_.model(), method_->approximate_inverse());
    }
    Index &escapes = session_.statistics().saddle_escapes;
    if (direction) search = leave_saddle(evaluator_, iterate_, convergence_.model(), std::move(direction), escapes);
    if (!search.found() && checks && record.gradient_norm == 0 && !objective_.is_quadratic())
      search = leave_level_point(evaluator_, iterate_);
    if (search.found()) ++escapes;
    return search;
  }

  Outcome take(Search &&search) {
    evaluator_.accept(std::move(search.trial), iterate_);
    method_->restart();
    convergence_.restart();
    return Outcome::kMoved;
  }

  void check_limits(const IterationRecord &record) {
    unboundedness_.check_progress(record);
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
  SoftMode soft_mode_;
  Unboundedness unboundedness_;
  double previous_gradient_ = 0;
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
    statistics.seconds = session.seconds();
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
