#include "api/assembly.hpp"

#include "api/user_functions.hpp"
#include "levels/algebraic/algebraic_coarsening.hpp"
#include "levels/grid_levels.hpp"
#include "levels/sparse_levels.hpp"
#include "linalg/csr_matrix.hpp"
#include "linalg/error.hpp"
#include "objective/dense_recovery.hpp"
#include "objective/grid_recovery.hpp"
#include "objective/pattern_recovery.hpp"

namespace mlopt {
namespace {

// Puts a grid's matrices into stencil storage when their recovery gives compressed rows.
class StoredRecovery final : public Recovery {
 public:
  StoredRecovery(std::shared_ptr<Recovery> recovery, const std::optional<Grid> &grid)
      : recovery_(std::move(recovery)), grid_(grid) {}

  Recovered recover(const Operator &product, double relative_error) override {
    Recovered recovered = recovery_->recover(product, relative_error);
    if (recovered.matrix && grid_) {
      recovered.matrix = stored_matrix(product.space(), grid_, entries_of(*recovered.matrix));
    }
    return recovered;
  }

 private:
  std::shared_ptr<Recovery> recovery_;
  std::optional<Grid> grid_;
};

void check_callbacks(const Description &description) {
  const Callbacks &callbacks = description.callbacks;
  if (!callbacks.objective_gradient && !callbacks.objective) {
    fail(MLOPT_ERROR_ARGUMENT, "the problem has no objective; call mlopt_problem_set_objective, ",
         "mlopt_problem_set_objective_gradient or mlopt_problem_set_quadratic");
  }
  if (!callbacks.objective_gradient && !callbacks.gradient) {
    fail(MLOPT_ERROR_ARGUMENT, "the problem has no gradient; call mlopt_problem_set_gradient or ",
         "mlopt_problem_set_objective_gradient");
  }
  if (callbacks.hessian && !description.level(0).declares_entries()) {
    fail(MLOPT_ERROR_ARGUMENT, "the hessian callback has neither a stencil nor a pattern to order its values; ",
         "call mlopt_problem_set_stencil or mlopt_problem_set_sparsity");
  }
}

std::shared_ptr<const Levels> assemble_levels(const Description &description, Workspace &workspace) {
  std::shared_ptr<const Coarsening> algebraic;
  if (description.size <= kMaxSparseSize) {
    algebraic = make_algebraic_coarsening(
        {description.block_size, description.near_null_vectors, description.near_null_count, description.grid});
  }
  if (description.grid && description.has_grid_levels()) {
    return std::make_shared<GridLevels>(workspace, *description.grid, algebraic);
  }
  return std::make_shared<SparseLevels>(workspace, description.size, description.prolongations, algebraic);
}

LevelFunction assemble_function(const Description &description, int index, Host &host) {
  const LevelDescription level = description.level(index);
  LevelFunction assembled;
  assembled.function = make_callback_function(description.callbacks, level, host);
  if (level.size <= kLargestDenseRecovery) {
    assembled.exact_recovery = std::make_shared<StoredRecovery>(make_dense_recovery(), level.grid);
  }
  if (level.layout) {
    const std::shared_ptr<const Csr> pattern(level.layout, &level.layout->pattern());
    if (pattern->row_count != level.size) {
      fail(MLOPT_ERROR_ARGUMENT, "the pattern of level ", index, " has ", pattern->row_count,
           " rows, but the level now has ", level.size,
           " unknowns; set the boundaries and the levels before the patterns");
    }
    assembled.cheap_recovery = std::make_shared<StoredRecovery>(make_pattern_recovery(pattern), level.grid);
  } else if (level.grid) {
    assembled.cheap_recovery = make_grid_recovery(*level.grid, level.stencil);
  } else if (level.size <= kLargestCheapDenseRecovery) {
    assembled.cheap_recovery = assembled.exact_recovery;
  }
  return assembled;
}

}  // namespace

Problem assemble_problem(const Description &description, Workspace &workspace, Host &host) {
  Problem problem;
  problem.levels = assemble_levels(description, workspace);
  if (description.quadratic) {
    problem.functions.push_back({make_quadratic_function(description), nullptr, nullptr});
  } else {
    check_callbacks(description);
    const int count = description.coarse_evaluation ? problem.levels->count() : 1;
    for (int level = 0; level < count; ++level)
      problem.functions.push_back(assemble_function(description, level, host));
  }
  if (description.lower) {
    const Space space = problem.levels->space(0);
    problem.bounds = std::make_shared<const Box>(
        Box{borrowed(space, description.lower->data()), borrowed(space, description.upper->data())});
  }
  return problem;
}

}  // namespace mlopt
