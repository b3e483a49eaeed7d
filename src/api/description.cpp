#include "api/description.hpp"

#include "api/boundary.hpp"
#include "api/memory_limit.hpp"
#include "levels/grid_levels.hpp"

namespace mlopt {

SharedValues copied_values(const char *name, const double *values, Index count) {
  require_memory(2.0 * sizeof(double) * static_cast<double>(count), name);
  require_finite(name, required(values, name), count);
  return std::make_shared<const std::vector<double>>(values, values + count);
}

Index LevelDescription::hessian_size() const {
  if (layout) return layout->value_count();
  if (stencil.empty() || !grid) {
    fail(MLOPT_ERROR_ARGUMENT, "the Hessian's entries have no declared order; call mlopt_problem_set_stencil or ",
         "mlopt_problem_set_sparsity");
  }
  const double count = static_cast<double>(size) * grid->fields * static_cast<double>(stencil.size());
  require_memory(count * sizeof(double), "the array of the Hessian's entries");
  return static_cast<Index>(count);
}

int Description::level_count() const {
  return static_cast<int>(grid && has_grid_levels() ? level_grids(*grid).size() : prolongations.size() + 1);
}

LevelDescription Description::level(int index) const {
  require_within("level", index, 0, level_count() - 1);
  LevelDescription level;
  if (grid && (index == 0 || has_grid_levels())) {
    level.grid = level_grids(*grid)[index];
    level.size = level.grid->size();
    level.stencil = stencil;
  } else {
    level.size = index == 0 ? size : prolongations[index - 1]->column_count;
  }
  if (const auto found = layouts.find(index); found != layouts.end()) {
    level.layout = found->second;
    level.stencil.clear();
  }
  return level;
}

}  // namespace mlopt
