// The function to minimize. mlopt.h documents each call.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "errors.hpp"

namespace mlopt {
inline namespace v0 {

using ConstSpan = std::span<const double>;
using Span = std::span<double>;

enum class Boundary {
  kFixed = MLOPT_BOUNDARY_FIXED,
  kFree = MLOPT_BOUNDARY_FREE,
  kPeriodic = MLOPT_BOUNDARY_PERIODIC
};

// Compressed rows, based at row_start[0]. A pattern has no values.
template <class Integer>
requires std::same_as<Integer, std::int32_t> || std::same_as<Integer, std::int64_t>
struct SparseRows {
  std::span<const Integer> row_start;
  std::span<const Integer> columns;
  ConstSpan values = {};
};

namespace detail {

struct ProblemCallbacks {
  std::shared_ptr<void> objective, gradient, objective_gradient, hessian_vector, hessian;
};

// Shared with the solvers, so that a problem may go out of scope before them.
struct ProblemState {
  std::unique_ptr<mlopt_problem, void (*)(mlopt_problem *)> handle{nullptr, mlopt_problem_destroy};
  std::size_t dims = 0, n = 0, coarsest_n = 0;
  ProblemCallbacks callbacks;

  // An empty span stands for NULL.
  template <class T>
  T *optional(const char *name, std::span<T> array) const {
    if (array.empty()) return nullptr;
    check_size(name, array.size(), n);
    return array.data();
  }
};

// The level is an optional first parameter of every callback.
template <class F, class... Arguments>
decltype(auto) call_on_level(void *user, int level, Arguments... arguments) {
  F &callback = *static_cast<F *>(user);
  if constexpr (std::invocable<F &, int, Arguments...>) {
    return callback(level, arguments...);
  } else {
    return callback(arguments...);
  }
}

// Registers `entry` with the callback as its user pointer, and keeps the callback in `slot`.
template <class Handle, class Entry, class F, class Lambda>
void install(int (*set)(Handle *, Entry, void *), Handle *handle, std::shared_ptr<void> &slot, F callback,
             Lambda entry) {
  auto kept = std::make_shared<F>(std::move(callback));
  check(set(handle, entry, kept.get()));
  slot = std::move(kept);
}

template <class Handle, class Entry>
void uninstall(int (*set)(Handle *, Entry, void *), Handle *handle, std::shared_ptr<void> &slot) {
  check(set(handle, nullptr, nullptr));
  slot = nullptr;
}

template <class Integer>
void check_matrix(const SparseRows<Integer> &matrix, std::size_t rows, bool with_values) {
  check_size("row_start", matrix.row_start.size(), rows + 1);
  const auto entries = static_cast<std::size_t>(matrix.row_start.back()) - matrix.row_start.front();
  check_size("columns", matrix.columns.size(), entries);
  if (with_values) check_size("values", matrix.values.size(), entries);
}

template <class Integer, class Narrow, class Wide>
auto by_width(Narrow narrow, Wide wide) {
  if constexpr (std::same_as<Integer, std::int32_t>) {
    return narrow;
  } else {
    return wide;
  }
}

}  // namespace detail

class Problem {
 public:
  // n unknowns that form no grid.
  explicit Problem(std::int64_t n) {
    mlopt_problem *created = nullptr;
    detail::check(mlopt_problem_create(n, &created));
    adopt(created, 0);
  }

  // The first axis varies fastest, and a node's fields are adjacent.
  static Problem grid(const std::vector<std::int64_t> &shape, int fields = 1) {
    Problem problem;
    mlopt_problem *created = nullptr;
    detail::check(mlopt_problem_create_grid(static_cast<int>(shape.size()), shape.data(), fields, &created));
    problem.adopt(created, shape.size());
    return problem;
  }

  Problem(Problem &&) noexcept = default;
  Problem &operator=(Problem &&) noexcept = default;

  mlopt_problem *handle() const { return state_->handle.get(); }

  void set_boundary(int axis, Boundary low, Boundary high) {
    detail::check(mlopt_problem_set_boundary(handle(), axis, static_cast<int>(low), static_cast<int>(high)));
  }
  void set_bounds(ConstSpan lower, ConstSpan upper = {}) {
    detail::check(
        mlopt_problem_set_bounds(handle(), state_->optional("lower", lower), state_->optional("upper", upper)));
  }
  void set_coarse_evaluation(bool enabled = true) {
    detail::check(mlopt_problem_set_coarse_evaluation(handle(), enabled ? 1 : 0));
  }
  void set_block_size(int size) { detail::check(mlopt_problem_set_block_size(handle(), size)); }

  // Vectors of n entries, one after another.
  void set_near_null_space(ConstSpan vectors) {
    const std::size_t count = (vectors.size() + state_->n - 1) / state_->n;
    detail::check_size("vectors", vectors.size(), count * state_->n);
    detail::check(mlopt_problem_set_near_null_space(handle(), static_cast<int>(count), vectors.data()));
  }

  void set_stencil(const std::vector<std::vector<int>> &offsets) {
    std::vector<int> flat;
    for (const std::vector<int> &offset : offsets) {
      detail::check_size("an offset", offset.size(), state_->dims);
      flat.insert(flat.end(), offset.begin(), offset.end());
    }
    detail::check(mlopt_problem_set_stencil(handle(), static_cast<int>(offsets.size()), flat.data()));
  }

  int level_count() const {
    int count = 0;
    detail::check(mlopt_problem_level_count(handle(), &count));
    return count;
  }
  std::size_t level_size(int level) const { return size_from(mlopt_problem_level_size, handle(), level); }
  std::size_t hessian_size(int level) const { return size_from(mlopt_problem_hessian_size, handle(), level); }
  std::vector<std::int64_t> level_shape(int level) const {
    std::int64_t shape[3] = {};
    detail::check(mlopt_problem_level_shape(handle(), level, shape));
    return {shape, shape + state_->dims};
  }

  template <class Integer>
  void add_level(std::int64_t coarse_n, const SparseRows<Integer> &prolongation) {
    const auto &[row_start, columns, weights] = prolongation;
    detail::check_matrix(prolongation, state_->coarsest_n, true);
    const auto add = detail::by_width<Integer>(mlopt_problem_add_level_i32, mlopt_problem_add_level);
    detail::check(add(handle(), coarse_n, row_start.data(), columns.data(), weights.data()));
    state_->coarsest_n = coarse_n;
  }

  template <class Integer>
  void set_sparsity(int level, const SparseRows<Integer> &pattern) {
    detail::check_matrix(pattern, level_size(level), false);
    const auto set = detail::by_width<Integer>(mlopt_problem_set_sparsity_i32, mlopt_problem_set_sparsity);
    detail::check(set(handle(), level, pattern.row_start.data(), pattern.columns.data()));
  }

  template <class Integer>
  void set_quadratic(const SparseRows<Integer> &hessian, ConstSpan linear = {}) {
    const auto &[row_start, columns, values] = hessian;
    detail::check_matrix(hessian, state_->n, true);
    const auto set = detail::by_width<Integer>(mlopt_problem_set_quadratic_i32, mlopt_problem_set_quadratic);
    detail::check(
        set(handle(), row_start.data(), columns.data(), values.data(), state_->optional("linear", linear)));
  }

  // double(ConstSpan x)
  template <class F>
  void set_objective(F callback) {
    detail::install(mlopt_problem_set_objective, handle(), state_->callbacks.objective, std::move(callback),
                    [](int level, std::int64_t n, const double *x, double *f, void *user) {
                      return evaluate([&] { *f = detail::call_on_level<F>(user, level, ConstSpan(x, n)); });
                    });
  }

  // void(ConstSpan x, Span g)
  template <class F>
  void set_gradient(F callback) {
    detail::install(mlopt_problem_set_gradient, handle(), state_->callbacks.gradient, std::move(callback),
                    [](int level, std::int64_t n, const double *x, double *g, void *user) {
                      return evaluate([&] { detail::call_on_level<F>(user, level, ConstSpan(x, n), Span(g, n)); });
                    });
  }

  // double(ConstSpan x, Span g)
  template <class F>
  void set_objective_gradient(F callback) {
    const auto entry = [](int level, std::int64_t n, const double *x, double *f, double *g, void *user) {
      return evaluate([&] { *f = detail::call_on_level<F>(user, level, ConstSpan(x, n), Span(g, n)); });
    };
    detail::install(mlopt_problem_set_objective_gradient, handle(), state_->callbacks.objective_gradient,
                    std::move(callback), entry);
  }

  // void(ConstSpan x, ConstSpan v, Span hv)
  template <class F>
  void set_hessian_vector(F callback) {
    const auto entry = [](int level, std::int64_t n, const double *x, const double *v, double *hv, void *user) {
      return evaluate(
          [&] { detail::call_on_level<F>(user, level, ConstSpan(x, n), ConstSpan(v, n), Span(hv, n)); });
    };
    detail::install(mlopt_problem_set_hessian_vector, handle(), state_->callbacks.hessian_vector,
                    std::move(callback), entry);
  }

  // void(ConstSpan x, Span values)
  template <class F>
  void set_hessian(F callback) {
    auto sized = [callback = std::move(callback), problem = handle()](int level, ConstSpan x,
                                                                      double *values) mutable {
      const std::size_t count = size_from(mlopt_problem_hessian_size, problem, level);
      detail::call_on_level<F>(&callback, level, x, Span(values, count));
    };
    const auto entry = [](int level, std::int64_t n, const double *x, double *values, void *user) {
      return evaluate([&] { detail::call_on_level<decltype(sized)>(user, level, ConstSpan(x, n), values); });
    };
    detail::install(mlopt_problem_set_hessian, handle(), state_->callbacks.hessian, std::move(sized), entry);
  }

  // nullptr removes a callback.
  void set_objective(std::nullptr_t) {
    detail::uninstall(mlopt_problem_set_objective, handle(), state_->callbacks.objective);
  }
  void set_gradient(std::nullptr_t) {
    detail::uninstall(mlopt_problem_set_gradient, handle(), state_->callbacks.gradient);
  }
  void set_objective_gradient(std::nullptr_t) {
    detail::uninstall(mlopt_problem_set_objective_gradient, handle(), state_->callbacks.objective_gradient);
  }
  void set_hessian_vector(std::nullptr_t) {
    detail::uninstall(mlopt_problem_set_hessian_vector, handle(), state_->callbacks.hessian_vector);
  }
  void set_hessian(std::nullptr_t) {
    detail::uninstall(mlopt_problem_set_hessian, handle(), state_->callbacks.hessian);
  }

 private:
  friend class Solver;
  Problem() = default;

  void adopt(mlopt_problem *created, std::size_t dims) {
    state_->handle.reset(created);
    state_->dims = dims;
    state_->n = state_->coarsest_n = level_size(0);
  }

  static std::size_t size_from(int (*query)(const mlopt_problem *, int, std::int64_t *),
                               const mlopt_problem *problem, int level) {
    std::int64_t size = 0;
    detail::check(query(problem, level, &size));
    return static_cast<std::size_t>(size);
  }

  template <class Body>
  static int evaluate(Body body) noexcept {
    return detail::guarded([&] {
      body();
      return 0;
    });
  }

  std::shared_ptr<detail::ProblemState> state_ = std::make_shared<detail::ProblemState>();
};

}  // namespace v0
}  // namespace mlopt
