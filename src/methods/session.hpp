// One call on a solver: the problem with its objectives, the options, the limits, the log and the statistics.
#pragma once

#include <memory>
#include <vector>

#include "methods/report.hpp"
#include "methods/settings.hpp"
#include "objective/problem.hpp"
#include "objective/user_objective.hpp"

namespace mlopt {

// What the solve of one level leaves for the next finer one.
struct Experience {
  std::string coarsening;               // the rule to begin with, if the first did badly
  double first_mismatch = kNotANumber;  // of the gradient with the quadratic model, over the first step
};

class Session {
 public:
  // Resets the counts and the statistics, and sets the workspace's threads.
  Session(const Problem &problem, const Settings &settings, const Observers &observers, Statistics &statistics);
  Session(const Session &) = delete;
  Session &operator=(const Session &) = delete;
  // Completes the statistics, however the call ends.
  ~Session();

  const Settings &settings() const { return settings_; }
  const Observers &observers() const { return observers_; }
  Statistics &statistics() { return statistics_; }
  Experience &experience() { return experience_; }
  const Levels &levels() const { return *problem_.levels; }

  // How many levels have an objective: all, or one.
  int evaluable_levels() const { return static_cast<int>(problem_.functions.size()); }
  // With bounds, a coarse level has them sampled from the level above.
  UserObjective &objective(int level);

  double seconds() const { return budget_.seconds(); }
  // Throws MLOPT_STOP_TIME once the time is up. Evaluations check this, and their own limit, by themselves.
  void check_time() const { budget_.check_time(levels().space(0)); }
  void log(const std::string &line) const;

 private:
  const Problem &problem_;
  const Settings &settings_;
  const Observers &observers_;
  Statistics &statistics_;
  Budget budget_;
  Experience experience_;
  std::vector<std::unique_ptr<UserObjective>> objectives_;
};

}  // namespace mlopt
