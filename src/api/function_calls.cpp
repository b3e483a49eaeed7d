// The C calls that describe a problem's function: callbacks, the Hessian's structure, a quadratic, and bounds.
#include <cmath>
#include <set>

#include "api/memory_limit.hpp"
#include "api/problem_handle.hpp"
#include "linalg/space.hpp"

namespace mlopt {
namespace {

constexpr int kLongestOffset = 1000;

std::string offset_text(const NodeOffset &offset, int dims) {
  std::string joined;
  for (int axis = 0; axis < dims; ++axis) joined += text(axis == 0 ? "(" : ", ", offset[axis]);
  return joined + ")";
}

std::vector<NodeOffset> checked_stencil(int dims, int count, const int *offsets) {
  require_within("count", count, 0, 2 * kLongestOffset + 1);
  if (count == 0) return {};
  required(offsets, "offsets");
  std::vector<NodeOffset> stencil;
  std::set<NodeOffset> listed;
  for (int entry = 0; entry < count; ++entry) {
    NodeOffset &offset = stencil.emplace_back();
    for (int axis = 0; axis < dims; ++axis) {
      offset[axis] = offsets[entry * dims + axis];
      require_within(text("offsets[", entry * dims + axis, "]"), offset[axis], -kLongestOffset, kLongestOffset);
    }
    if (!listed.insert(offset).second) {
      fail(MLOPT_ERROR_ARGUMENT, "offsets lists ", offset_text(offset, dims), " twice; expected distinct offsets");
    }
  }
  if (!listed.contains({})) fail(MLOPT_ERROR_ARGUMENT, "offsets lacks the centre, ", offset_text({}, dims));
  for (const NodeOffset &offset : stencil) {
    const NodeOffset opposite{-offset[0], -offset[1], -offset[2]};
    if (listed.contains(opposite)) continue;
    fail(MLOPT_ERROR_ARGUMENT, "offsets has ", offset_text(offset, dims), " but lacks its opposite, ",
         offset_text(opposite, dims));
  }
  return stencil;
}

template <class Integer>
void set_sparsity(Description &description, int level, const Integer *row_start, const Integer *columns) {
  const Index n = description.level(level).size;
  description.layouts[level] = std::make_shared<const SparseLayout>(read_rows(n, n, row_start, columns),
                                                                    SparseLayout::Form::kSymmetricPattern);
}

template <class Integer>
void set_quadratic(Description &description, const Integer *row_start, const Integer *columns, const double *values,
                   const double *linear) {
  const Index n = description.size;
  description.quadratic = std::make_shared<const Csr>(
      read_matrix(read_rows(n, n, row_start, columns), SparseLayout::Form::kSymmetric, values, "values"));
  description.linear =
      linear != nullptr ? copied_values("linear", linear, n) : std::make_shared<const std::vector<double>>(n);
}

// For f or g, which take the place of a quadratic.
template <class Pointer>
auto evaluation_setter(Callback<Pointer> Callbacks::*slot, Pointer function, void *user) {
  return [=](Description &description) {
    description.callbacks.*slot = {function, user};
    if (function == nullptr) return;
    description.quadratic = nullptr;
    description.linear = nullptr;
  };
}

SharedValues bound_values(const double *given, Index n, double otherwise) {
  using Values = const std::vector<double>;
  return given != nullptr ? std::make_shared<Values>(given, given + n) : std::make_shared<Values>(n, otherwise);
}

// Whether any bound is finite.
bool check_bounds(Index n, const double *lower, const double *upper) {
  bool any_finite = false;
  for (Index i = 0; i < n; ++i) {
    const double low = lower != nullptr ? lower[i] : -kInfinity;
    const double high = upper != nullptr ? upper[i] : kInfinity;
    if (std::isnan(low) || low == kInfinity) {
      fail(MLOPT_ERROR_ARGUMENT, "lower[", i, "] is ", low, "; expected a finite number or -inf");
    }
    if (std::isnan(high) || high == -kInfinity) {
      fail(MLOPT_ERROR_ARGUMENT, "upper[", i, "] is ", high, "; expected a finite number or inf");
    }
    if (low > high) {
      fail(MLOPT_ERROR_ARGUMENT, "the bounds cross: lower[", i, "] = ", low, " exceeds upper[", i, "] = ", high,
           " by ", low - high, "; expected lower <= upper");
    }
    any_finite = any_finite || low > -kInfinity || high < kInfinity;
  }
  return any_finite;
}

}  // namespace
}  // namespace mlopt

using namespace mlopt;

int mlopt_problem_set_objective(mlopt_problem *problem, mlopt_objective_fn callback, void *user) {
  return change_problem(problem, evaluation_setter(&Callbacks::objective, callback, user));
}

int mlopt_problem_set_gradient(mlopt_problem *problem, mlopt_gradient_fn callback, void *user) {
  return change_problem(problem, evaluation_setter(&Callbacks::gradient, callback, user));
}

int mlopt_problem_set_objective_gradient(mlopt_problem *problem, mlopt_objective_gradient_fn callback, void *user) {
  return change_problem(problem, evaluation_setter(&Callbacks::objective_gradient, callback, user));
}

int mlopt_problem_set_hessian_vector(mlopt_problem *problem, mlopt_hessian_vector_fn callback, void *user) {
  return change_problem(problem, [&](Description &description) {
    description.callbacks.hessian_vector = {callback, user};
  });
}

int mlopt_problem_set_hessian(mlopt_problem *problem, mlopt_hessian_fn callback, void *user) {
  return change_problem(problem, [&](Description &description) {
    description.callbacks.hessian = {callback, user};
  });
}

int mlopt_problem_set_stencil(mlopt_problem *problem, int count, const int *offsets) {
  return change_problem(problem, [&](Description &description) {
    if (!description.grid) {
      fail(MLOPT_ERROR_ARGUMENT, "problem is not a grid, so it has no stencil; call mlopt_problem_set_sparsity");
    }
    description.stencil = checked_stencil(description.grid->dims, count, offsets);
    description.layouts.clear();
  });
}

int mlopt_problem_set_sparsity(mlopt_problem *problem, int level, const int64_t *row_start,
                               const int64_t *columns) {
  return change_problem(problem,
                        [&](Description &description) { set_sparsity(description, level, row_start, columns); });
}

int mlopt_problem_set_sparsity_i32(mlopt_problem *problem, int level, const int32_t *row_start,
                                   const int32_t *columns) {
  return change_problem(problem,
                        [&](Description &description) { set_sparsity(description, level, row_start, columns); });
}

int mlopt_problem_hessian_size(const mlopt_problem *problem, int level, int64_t *count) {
  return inspect_problem(problem, [&](const Description &description) {
    *required(count, "count") = description.level(level).hessian_size();
  });
}

int mlopt_problem_set_quadratic(mlopt_problem *problem, const int64_t *row_start, const int64_t *columns,
                                const double *values, const double *linear) {
  return change_problem(
      problem, [&](Description &description) { set_quadratic(description, row_start, columns, values, linear); });
}

int mlopt_problem_set_quadratic_i32(mlopt_problem *problem, const int32_t *row_start, const int32_t *columns,
                                    const double *values, const double *linear) {
  return change_problem(
      problem, [&](Description &description) { set_quadratic(description, row_start, columns, values, linear); });
}

int mlopt_problem_set_coarse_evaluation(mlopt_problem *problem, int enabled) {
  return change_problem(problem, [&](Description &description) { description.coarse_evaluation = enabled != 0; });
}

int mlopt_problem_set_bounds(mlopt_problem *problem, const double *lower, const double *upper) {
  return change_problem(problem, [&](Description &description) {
    const Index n = description.size;
    description.lower = description.upper = nullptr;
    if (lower == nullptr && upper == nullptr) return;
    require_memory(3.0 * sizeof(double) * static_cast<double>(n), "the copy of the bounds");
    if (!check_bounds(n, lower, upper)) return;
    description.lower = bound_values(lower, n, -kInfinity);
    description.upper = bound_values(upper, n, kInfinity);
  });
}
