// A problem as a back end hands it to the methods.
#pragma once

#include <memory>
#include <vector>

#include "levels/levels.hpp"
#include "objective/function.hpp"
#include "objective/recovery.hpp"

namespace mlopt {

struct LevelFunction {
  std::shared_ptr<Function> function;
  // Gives entries from a number of products that does not grow with n: a grid's, a pattern's, or the dense one for
  // a small n. Null if there is none.
  std::shared_ptr<Recovery> cheap_recovery;
  // Gives exact entries from up to n products. Null if n is too large.
  std::shared_ptr<Recovery> exact_recovery;
};

struct Problem {
  std::shared_ptr<const Levels> levels;
  // One for each level if the user can evaluate them all, and otherwise one for level 0.
  std::vector<LevelFunction> functions;
  // On level 0. Null if no bound is finite.
  std::shared_ptr<const Box> bounds;
};

}  // namespace mlopt
