// A solver's handle.
#pragma once

#include <atomic>
#include <string>

#include "api/active_set.hpp"
#include "api/problem_handle.hpp"
#include "methods/report.hpp"
#include "methods/settings.hpp"

struct mlopt_solver {
  std::shared_ptr<const mlopt::SharedDescription> problem;
  mlopt::Settings settings;
  mlopt::Callback<mlopt_monitor_fn> monitor;
  mlopt::Callback<mlopt_log_fn> log;
  std::string option_value;  // what mlopt_solver_get_option last pointed to

  std::atomic<bool> busy = false;
  bool destroy_when_idle = false;  // it was destroyed by one of its own callbacks

  mlopt::Workspace workspace;
  bool has_results = false;
  mlopt::Statistics statistics;
  std::string ignored_options;
  mlopt::ActiveSet active_set;
};
