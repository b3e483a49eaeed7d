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

double coarseness(Session &session, int level) {
  const auto size = [&](int of) { return static_cast<double>(session.levels().space(of).global_size()); };
  return size(0) / size(level);
}

// Interpolation extends a solution up to a fixed boundary, whose values are not known. The prolongation takes them
// to be zero, which is better if they are and the levels have no coordinates. `auto` compares the two where that
// is cheap.
class Carrier {
 public:
  explicit Carrier(Session &session) : session_(session) {}

  std::optional<Iterate> carried(int level, Vector coarse) {
    if (!coarse) return std::nullopt;
    if (session_.settings().method != MethodKind::kAuto || coarseness(session_, level) < 10) {
      return by(prolongs_, level, coarse);
    }
    std::optional<Iterate> interpolated = by(false, level, coarse);
    std::optional<Iterate> prolonged = by(true, level, coarse);
    prolongs_ = prolonged && (!interpolated || prolonged->f < interpolated->f);
    return prolongs_ ? std::move(prolonged) : std::move(interpolated);
  }

 private:
  std::optional<Iterate> by(bool prolongation, int level, const Vector &coarse) {
    const Levels &levels = session_.levels();
    return evaluated(session_.objective(level),
                     prolongation ? levels.transfer(level)->prolonged(coarse)
                                  : levels.interpolated(level, coarse, session_.settings().start_interpolation));
  }

  Session &session_;
  bool prolongs_ = false;
};

// A coarse solution is of use only to the accuracy of its mesh, which a modest fall of the gradient reaches. The
// methods of the papers follow Toint's rule instead: the tolerance grows in proportion to the size of a cell.
LevelTask task_for(Session &session, const IterationRecord &start, double finest_target) {
  const double cell = coarseness(session, start.level);
  const bool automatic = session.settings().method == MethodKind::kAuto;
  const double by_fall = start.gradient_norm * (cell > 200 ? 1e-6 : 1e-3);
  return {.level = start.level,
          .gradient_target = automatic || finest_target == 0 ? by_fall : finest_target * cell,
          .max_iterations = automatic ? 100 : 10000,
          .checks_curvature = cell > 10};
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
  const int count = session.evaluable_levels();
  std::vector<Vector> samples(count);
  for (int level = 1; level < count; ++level) {
    samples[level] = levels.sampled(level - 1, level == 1 ? given.x : samples[level - 1]);
  }
  Carrier carrier(session);
  Vector solution;
  for (int level = count - 1; level > 0; --level) {
    std::optional<Iterate> start = carrier.carried(level, std::move(solution));
    if (std::optional<Iterate> sample = evaluated(session.objective(level), std::move(samples[level]));
        sample && !(start && start->f < sample->f)) {
      // The given start is a good one, or interpolation does not suit the problem. Finer levels will show the same.
      const bool telling = start && level + 3 < count && coarseness(session, level) < 100;
      if (telling && session.settings().start == Start::kAuto) return std::nullopt;
      start = std::move(sample);
    }
    solution = start ? solved(session, level, std::move(*start), gradient_target) : Vector();
  }
  std::optional<Iterate> start = carrier.carried(0, std::move(solution));
  if (start && start->f < given.f) return start;
  return std::nullopt;
}

}  // namespace mlopt
