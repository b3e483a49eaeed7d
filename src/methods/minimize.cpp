#include "methods/minimize.hpp"

#include "linalg/box.hpp"
#include "linalg/error.hpp"
#include "methods/coarse_to_fine.hpp"
#include "methods/level_solve.hpp"
#include "methods/log.hpp"
#include "methods/method_choice.hpp"

namespace mlopt {
namespace {

// Borrows x unless it has to be projected, so that an error at the start leaves it alone.
Iterate first_iterate(UserObjective &objective, Vector &x) {
  Vector start(x.space(), x.data());
  if (objective.bounds() != nullptr && all_finite(x)) {
    start = clone(x);
    project(*objective.bounds(), start);
  }
  return objective.iterate_at(std::move(start), "the start");
}

LevelTask finest_task(const Settings &settings, double first_gradient_norm) {
  const bool by_gradient = settings.gradient_rtol > 0 || settings.gradient_atol > 0;
  return {.gradient_target = std::max(settings.gradient_atol, settings.gradient_rtol * first_gradient_norm),
          .solution_target = by_gradient ? 0 : settings.solution_rtol,
          .max_iterations = settings.max_iterations};
}

void descend(Session &session, Iterate &iterate, bool from_coarse_levels) {
  IterationRecord record = record_of(session, 0, iterate, 0, "start");
  session.statistics().initial_gradient_norm = record.gradient_norm;
  const LevelTask task = finest_task(session.settings(), record.gradient_norm);
  Verdict verdict = report(session, record, iterate);

  // A zero gradient may be a saddle's, which the coarse levels leave more cheaply.
  const bool finished = record.gradient_norm > 0 && record.gradient_norm <= task.gradient_target;
  if (from_coarse_levels && !finished && verdict != Verdict::kConverged && task.max_iterations > 0) {
    if (std::optional<Iterate> start = coarse_to_fine_start(session, iterate, task.gradient_target)) {
      iterate = std::move(*start);
      session.statistics().start = "coarse_to_fine";
      ++iterate.x.space().counts().iterations;
      record = record_of(session, 0, iterate, 1, "coarse levels");
      verdict = report(session, record, iterate);
    }
  }
  solve_level(session, task, iterate, record, verdict);
}

// Allocates nothing, since it also runs when memory has run out.
void hand_back(Session &session, Iterate &iterate, Vector &x, Vector *gradient) {
  copy(iterate.x, x);
  Statistics &statistics = session.statistics();
  statistics.objective = iterate.f;
  if (const Box *bounds = session.objective(0).bounds()) {
    statistics.active_bounds = static_cast<Index>(
        x.space().sum([&](Index i) { return x[i] <= bounds->lower[i] || x[i] >= bounds->upper[i] ? 1 : 0; }));
  }
  if (gradient != nullptr) *gradient = std::move(iterate.g);
}

}  // namespace

void minimize(Session &session, Vector &x, Vector *gradient) {
  if (gradient != nullptr) *gradient = {};
  check_method_applies(session);
  const bool from_coarse_levels = starts_on_coarse_levels(session);
  session.statistics().hessian_source = session.objective(0).hessian_source();
  session.statistics().start = "given";
  log_heading(session);

  Iterate iterate = first_iterate(session.objective(0), x);
  try {
    descend(session, iterate, from_coarse_levels);
  } catch (const Failure &failure) {
    hand_back(session, iterate, x, gradient);
    log_summary(session, failure.what());
    throw;
  } catch (...) {
    hand_back(session, iterate, x, gradient);
    throw;
  }
  hand_back(session, iterate, x, gradient);
  log_summary(session, "converged");
}

}  // namespace mlopt
