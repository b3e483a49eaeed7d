#include "gallery/binding.hpp"

#include <stdexcept>

#include "gallery/without_grid.hpp"

namespace mlopt::gallery {
namespace {

const Problem &level_of(void *user, int level) { return static_cast<const Binding *>(user)->level(level); }

int objective(int level, int64_t /*n*/, const double *x, double *f, void *user) {
  *f = level_of(user, level).evaluate(x, nullptr);
  return 0;
}

int gradient(int level, int64_t /*n*/, const double *x, double *g, void *user) {
  level_of(user, level).evaluate(x, g);
  return 0;
}

int objective_gradient(int level, int64_t /*n*/, const double *x, double *f, double *g, void *user) {
  *f = level_of(user, level).evaluate(x, g);
  return 0;
}

int hessian_vector(int level, int64_t /*n*/, const double *x, const double *v, double *hv, void *user) {
  level_of(user, level).hessian_vector(x, v, hv);
  return 0;
}

int hessian_entries(int level, int64_t /*n*/, const double *x, double *values, void *user) {
  level_of(user, level).hessian(x, values);
  return 0;
}

const double *data_or_null(const std::vector<double> &values) { return values.empty() ? nullptr : values.data(); }

void check_supply(const Definition &definition, const Supply &supply) {
  const std::string name = definition.name;
  if (supply.hessian.value_or(definition.hessian) > definition.hessian) {
    throw std::invalid_argument(name + " can supply only its gradient" +
                                (definition.hessian == Hessian::kProduct ? " and Hessian products" : ""));
  }
  if ((supply.declare_stencil || supply.hide_grid) && definition.hessian != Hessian::kEntries) {
    throw std::invalid_argument(name + " has a dense Hessian, with no stencil or pattern to declare");
  }
}

}  // namespace

void check(int status) {
  if (status < 0) throw std::runtime_error(mlopt_last_error());
}

Binding::Binding(const Problem &problem, const Supply &supply)
    : hessian_(supply.hessian.value_or(problem.definition().hessian)), levels_{&problem} {
  check_supply(problem.definition(), supply);
  if (supply.hide_grid && problem.grid().dims > 0) {
    levels_ = {owned_.emplace_back(without_grid(problem)).get()};
  }
  const Problem &finest = level(0);
  create(finest);
  if (finest.definition().coarse_evaluation && !supply.finest_only) add_coarse_levels(finest);
  set_callbacks();
  declare_couplings(hessian_ == Hessian::kEntries || supply.declare_stencil);

  const Bounds bounds = finest.bounds();
  if (!bounds.lower.empty() || !bounds.upper.empty()) {
    check(mlopt_problem_set_bounds(get(), data_or_null(bounds.lower), data_or_null(bounds.upper)));
  }
  const std::vector<double> modes = finest.near_null_space();
  if (!modes.empty()) {
    const auto count = static_cast<int>(std::ssize(modes) / finest.unknowns());
    check(mlopt_problem_set_near_null_space(get(), count, modes.data()));
  }
}

void Binding::create(const Problem &problem) {
  const Grid &grid = problem.grid();
  const Node shape = {grid.axes[0].count, grid.axes[1].count, grid.axes[2].count};
  mlopt_problem *handle = nullptr;
  check(grid.dims > 0 ? mlopt_problem_create_grid(grid.dims, shape.data(), grid.fields, &handle)
                      : mlopt_problem_create(problem.unknowns(), &handle));
  handle_.reset(handle);
  for (int d = 0; d < grid.dims; ++d) {
    check(mlopt_problem_set_boundary(handle, d, grid.axes[d].low, grid.axes[d].high));
  }
  if (grid.dims == 0 && grid.fields > 1) check(mlopt_problem_set_block_size(handle, grid.fields));
  for (const SparseRows &matrix : problem.prolongations()) {
    check(mlopt_problem_add_level(handle, matrix.column_count, matrix.row_start.data(), matrix.columns.data(),
                                  matrix.values.data()));
  }
}

void Binding::add_coarse_levels(const Problem &finest) {
  int count = 0;
  check(mlopt_problem_level_count(get(), &count));
  Setting setting = finest.setting();
  for (setting.level = 1; setting.level < count; ++setting.level) {
    Node shape{};
    if (setting.grid.dims > 0) check(mlopt_problem_level_shape(get(), setting.level, shape.data()));
    for (int d = 0; d < setting.grid.dims; ++d) setting.grid.axes[d].count = shape[d];
    levels_.push_back(owned_.emplace_back(finest.definition().make(setting)).get());
  }
  if (count > 1) check(mlopt_problem_set_coarse_evaluation(get(), 1));
}

void Binding::set_callbacks() {
  check(mlopt_problem_set_objective(get(), objective, this));
  check(mlopt_problem_set_gradient(get(), gradient, this));
  check(mlopt_problem_set_objective_gradient(get(), objective_gradient, this));
  if (hessian_ >= Hessian::kProduct) check(mlopt_problem_set_hessian_vector(get(), hessian_vector, this));
  if (hessian_ == Hessian::kEntries) check(mlopt_problem_set_hessian(get(), hessian_entries, this));
}

void Binding::declare_couplings(bool with_stencil) {
  for (int index = 0; index < evaluated_levels(); ++index) {
    if (const SparseRows *pattern = level(index).sparsity()) {
      check(mlopt_problem_set_sparsity(get(), index, pattern->row_start.data(), pattern->columns.data()));
    }
  }
  const int dims = level(0).grid().dims;
  if (dims == 0 || !with_stencil) return;
  const std::vector<Offset> stencil = level(0).stencil();
  std::vector<int> offsets;
  for (const Offset &offset : stencil) offsets.insert(offsets.end(), offset.begin(), offset.begin() + dims);
  check(mlopt_problem_set_stencil(get(), static_cast<int>(stencil.size()), offsets.data()));
}

}  // namespace mlopt::gallery
