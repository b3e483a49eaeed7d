// Chooses and builds the solver that the option `subproblem` names.
#pragma once

#include <functional>
#include <memory>

#include "levels/hierarchy_settings.hpp"
#include "levels/levels.hpp"
#include "subproblem/subproblem.hpp"
#include "subproblem/subproblem_settings.hpp"

namespace mlopt {

// What the references name must outlive the solver.
struct SubproblemContext {
  const SubproblemSettings &settings;
  const HierarchySettings &hierarchy;
  const Levels &levels;
  int level = 0;
  std::function<void()> check_time = [] {};  // called in long loops, which it ends by throwing
  // Whether the step is the user's result, which must be the global minimizer, and not one step of many.
  bool alone = false;
};

// Give it Hessians that meet its need(). It keeps a copy of each, and any number of solves may follow.
std::unique_ptr<SubproblemSolver> make_subproblem_solver(const SubproblemContext &context);

}  // namespace mlopt
