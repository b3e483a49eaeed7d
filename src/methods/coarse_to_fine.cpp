#include "methods/coarse_to_fine.hpp"

#include "linalg/box.hpp"
#include "linalg/error.hpp"
#include "methods/level_solve.hpp"

namespace mlopt {
namespace {

std::optional<Iterate> evaluated(Objective &objective, Vector x) {
  if (!x || !all_finite(x)) return std::nullopt;
  if (objective.bounds() != nullptr) project(*objective.bounds(), x);
  Iterate iterate{std::move(x), Vector(objective.space())};
  if (!objective.evaluate(iterate.x, &iterate.f, &iterate.g)) return std::nullopt;
  return iterate;
}

// A coarse solution is of use only to the accuracy of its mesh, which a modest fall of the gradient reaches. The
// methods of the papers follow Toint's rule instead: the tolerance grows in proportion to the size of a cell.
LevelTask task_for(Session &session, const IterationRecord &start, double finest_target) {
  const auto size = [&](int level) { return static_cast<double>(session.levels().space(level).global_size()); };
  const double coarseness = size(0) / size(start.level);
  const bool automatic = session.settings().method == MethodKind::kAuto;
  const double by_fall = start.gradient_norm * (coarseness > 200 ? 1e-6 : 1e-3);
  return {.level = start.level,
          .gradient_target = automatic || finest_target == 0 ? by_fall : finest_target * coarseness,
          .max_iterations = automatic ? 100 : 10000,
          .checks_curvature = coarseness > 10};
}

// An empty vector if the level has no minimizer to offer.
Vector solved(Session &session, int level, Iterate iterate, double finest_target) {
  const IterationRecord start = record_of(session, level, iterate, 0, "start");
  try {
    solve_level(session, task_for(session, start, finest_target), iterate, start, report(session, start, iterate));
  } catch (const Failure &failure) {
    const int status = failure.status();
    if (status == MLOPT_STOP_UNBOUNDED) return {};
    if (status != MLOPT_STOP_NO_PROGRESS && status != MLOPT_STOP_ITERATIONS && status != MLOPT_ERROR_NOT_FINITE)
      throw;
  }
  return std::move(iterate.x);
}

}  // namespace

bool starts_on_coarse_levels(Session &session) {
  const Settings &settings = session.settings();
  if (settings.start == Start::kCoarseToFine && session.evaluable_levels() < session.levels().count()) {
    fail(MLOPT_ERROR_UNSUPPORTED,
         "start=coarse_to_fine needs callbacks that can evaluate every level; "
         "see mlopt_problem_set_coarse_evaluation");
  }
  const bool multilevel = settings.method == MethodKind::kAuto || settings.method == MethodKind::kRmtr;
  const bool wanted = settings.start == Start::kAuto ? multilevel : settings.start == Start::kCoarseToFine;
  return wanted && session.evaluable_levels() > 1;
}

std::optional<Iterate> coarse_to_fine_start(Session &session, const Iterate &given, double gradient_target) {
  const Levels &levels = session.levels();
  std::vector<Vector> samples(session.evaluable_levels());
  for (int level = 1; level < session.evaluable_levels(); ++level) {
    samples[level] = levels.sampled(level - 1, level == 1 ? given.x : samples[level - 1]);
  }
  Vector carried;
  for (int level = session.evaluable_levels() - 1; level > 0; --level) {
    std::optional<Iterate> start = evaluated(session.objective(level), std::move(carried));
    std::optional<Iterate> sample = evaluated(session.objective(level), std::move(samples[level]));
    if (sample && !(start && start->f < sample->f)) {
      // The given start is a good one, or interpolation does not suit the problem. Finer levels will show the same.
      const bool telling = start && 100 * levels.space(level).global_size() > levels.space(0).global_size();
      if (telling && session.settings().start == Start::kAuto && level + 3 < session.evaluable_levels()) return std::nullopt;
      start = std::move(sample);
    }
    sample.reset();
    samples.pop_back();
    const Vector solution = start ? solved(session, level, std::move(*start), gradient_target) : Vector();
    carried =
        solution ? levels.interpolated(level - 1, solution, session.settings().start_interpolation) : Vector();
  }
  std::optional<Iterate> start = evaluated(session.objective(0), std::move(carried));
  if (start && start->f < given.f) return start;
  return std::nullopt;
}

}  // namespace mlopt
