#include "methods/session.hpp"

namespace mlopt {
namespace {

// An average of infinite bounds stays infinite, or is NaN where a weight is zero.
Vector sampled_bound(const Levels &levels, int level, const Vector &fine, double unbounded) {
  Vector coarse = levels.sampled(level, fine);
  coarse.space().for_each([&](Index i) { coarse[i] = std::isfinite(coarse[i]) ? coarse[i] : unbounded; });
  return coarse;
}

std::shared_ptr<const Box> sampled_bounds(const Levels &levels, int level, const Box &fine) {
  auto coarse = std::make_shared<Box>(Box{sampled_bound(levels, level, fine.lower, -kInfinity),
                                          sampled_bound(levels, level, fine.upper, kInfinity)});
  coarse->upper.space().for_each([&](Index i) { coarse->upper[i] = std::max(coarse->upper[i], coarse->lower[i]); });
  return coarse;
}

}  // namespace

Session::Session(const Problem &problem, const Settings &settings, const Observers &observers,
                 Statistics &statistics)
    : problem_(problem),
      settings_(settings),
      observers_(observers),
      statistics_(statistics),
      budget_(settings.max_evaluations, settings.max_seconds),
      objectives_(problem.functions.size()) {
  const Space space = levels().space(0);
  Workspace &workspace = space.workspace();
  workspace.counts = {};
  workspace.threads = usable_threads(settings.threads);
  workspace.arena.reset_peak();
  space.counts();
  statistics = {};
}

Session::~Session() { statistics_.seconds = budget_.seconds(); }

UserObjective &Session::objective(int level) {
  if (!objectives_[level]) {
    std::shared_ptr<const Box> bounds = problem_.bounds;
    if (bounds && level > 0) bounds = sampled_bounds(levels(), level - 1, *objective(level - 1).bounds());
    objectives_[level] = std::make_unique<UserObjective>(levels().space(level), problem_.functions[level],
                                                         std::move(bounds), budget_);
  }
  return *objectives_[level];
}

void Session::log(const std::string &line) const {
  if (observers_.log) observers_.log(line);
}

}  // namespace mlopt
