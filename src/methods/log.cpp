#include "methods/log.hpp"

#include "linalg/error.hpp"

namespace mlopt {
namespace {

std::string cell(const std::string &content, std::size_t width) {
  return std::string(width - std::min(width - 1, content.size()), ' ') + content;
}

std::string cell(Index count, std::size_t width) { return cell(std::to_string(count), width); }

std::string figure(double value) { return cell(std::isnan(value) ? "-" : scientific_text(value, 2), 10); }

std::string choices(const Statistics &statistics) {
  std::string line = text("method ", statistics.method.empty() ? "not started" : statistics.method);
  if (!statistics.subproblem.empty()) line += text(", subproblem ", statistics.subproblem);
  if (!statistics.coarsening.empty()) line += text(", coarsening ", statistics.coarsening);
  return line + text(", Hessian from ", statistics.hessian_source, ", start ", statistics.start);
}

}  // namespace

void log_heading(Session &session) {
  if (!session.observers().log) return;
  const Space space = session.levels().space(0);
  session.log(text("mlopt ", MLOPT_VERSION_MAJOR, ".", MLOPT_VERSION_MINOR, ".", MLOPT_VERSION_PATCH, ": unknowns ",
                   space.global_size(), ", threads ", space.workspace().threads));
  session.log("level  iter                    f       |g|      step    radius   ratio inner  seconds  kind");
}

void log_iteration(Session &session, const IterationRecord &record) {
  if (!session.observers().log) return;
  const std::string ratio = std::isnan(record.ratio) ? "-" : fixed_text(std::clamp(record.ratio, -99.99, 99.99), 2);
  session.log(text(cell(record.level, 5), cell(record.iteration, 6), cell(scientific_text(record.f, 12), 21),
                   figure(record.gradient_norm), figure(record.step_norm), figure(record.radius), cell(ratio, 8),
                   cell(record.inner_iterations, 6), cell(fixed_text(session.seconds(), 3), 9), "  ", record.kind));
}

void log_summary(Session &session, std::string_view outcome) {
  if (!session.observers().log) return;
  const Space space = session.levels().space(0);
  const Counts &counts = space.workspace().counts;
  session.log("level    unknowns  iter       f       g Hessian  sweeps products factors");
  for (int level = 0; level < kMaxLevels && counts.levels[level].unknowns > 0; ++level) {
    const LevelCounts &count = counts.levels[level];
    session.log(text(cell(level, 5), cell(count.unknowns, 12), cell(count.iterations, 6),
                     cell(count.objective_evaluations, 8), cell(count.gradient_evaluations, 8),
                     cell(count.hessian_evaluations, 8), cell(count.smoothing_sweeps, 8),
                     cell(count.hessian_products, 9), cell(count.factorizations, 8)));
  }
  const Statistics &statistics = session.statistics();
  session.log(choices(statistics));
  session.log(text(outcome, ": f = ", general_text(statistics.objective, 12), ", iterations ",
                   statistics.iterations, ", work ",
                   fixed_text(counts.swept_unknowns / static_cast<double>(space.global_size()), 1), ", seconds ",
                   fixed_text(session.seconds(), 3)));
}

}  // namespace mlopt
