// Options, solves and their results. mlopt.h documents each call.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "problem.hpp"

namespace mlopt {
inline namespace v0 {

// How a solve ended, if not in an error. True if it converged.
struct [[nodiscard]] Outcome {
  int status;
  std::string message;
  explicit operator bool() const { return status == MLOPT_SUCCESS; }
};

struct Iteration {
  std::int64_t number;
  ConstSpan x;
  double f;
  double gradient_norm;
};

struct ActiveSet {
  std::vector<int> active;  // MLOPT_ACTIVE_*
  std::vector<double> multipliers;
};

struct OptionDescription {
  const char *name, *values, *default_value, *help;
};

struct StatisticDescription {
  const char *name, *kind, *help;
};

inline std::vector<OptionDescription> describe_options() {
  int count = 0;
  detail::check(mlopt_option_count(&count));
  std::vector<OptionDescription> rows(count);
  for (int i = 0; i < count; ++i) {
    detail::check(mlopt_option_describe(i, &rows[i].name, &rows[i].values, &rows[i].default_value, &rows[i].help));
  }
  return rows;
}

inline std::vector<StatisticDescription> describe_statistics() {
  int count = 0;
  detail::check(mlopt_statistic_count(&count));
  std::vector<StatisticDescription> rows(count);
  for (int i = 0; i < count; ++i) {
    detail::check(mlopt_statistic_describe(i, &rows[i].name, &rows[i].kind, &rows[i].help));
  }
  return rows;
}

// An exception in a callback stops the solve and is thrown again from it. An empty x stands for zero.
class Solver {
 public:
  explicit Solver(const Problem &problem) : problem_(problem.state_) {
    mlopt_solver *created = nullptr;
    detail::check(mlopt_solver_create(problem.handle(), &created));
    handle_.reset(created);
  }

  mlopt_solver *handle() const { return handle_.get(); }

  void set_option(const std::string &name, const std::string &value) {
    detail::check(mlopt_solver_set_option(handle(), name.c_str(), value.c_str()));
  }
  void set_option(const std::string &name, std::integral auto value) {
    detail::check(mlopt_solver_set_option_integer(handle(), name.c_str(), static_cast<std::int64_t>(value)));
  }
  void set_option(const std::string &name, double value) {
    detail::check(mlopt_solver_set_option_real(handle(), name.c_str(), value));
  }
  void set_options(const std::string &lines) { detail::check(mlopt_solver_set_options(handle(), lines.c_str())); }

  std::string option(const std::string &name) const { return read<const char *>(mlopt_solver_get_option, name); }
  std::int64_t option_integer(const std::string &name) const {
    return read<std::int64_t>(mlopt_solver_get_option_integer, name);
  }
  double option_real(const std::string &name) const { return read<double>(mlopt_solver_get_option_real, name); }

  // void(const Iteration &), or bool(const Iteration &) that returns true to stop.
  template <class F>
  void set_monitor(F callback) {
    const auto entry = [](std::int64_t number, std::int64_t n, const double *x, double f, double norm, void *user) {
      return detail::guarded([&] {
        const Iteration iteration{number, ConstSpan(x, n), f, norm};
        F &monitor = *static_cast<F *>(user);
        if constexpr (std::same_as<decltype(monitor(iteration)), void>) {
          monitor(iteration);
          return 0;
        } else {
          return monitor(iteration) ? 1 : 0;
        }
      });
    };
    detail::install(mlopt_solver_set_monitor, handle(), monitor_, std::move(callback), entry);
  }

  // void(std::string_view line)
  template <class F>
  void set_log(F callback) {
    detail::install(mlopt_solver_set_log, handle(), log_, std::move(callback), [](const char *line, void *user) {
      detail::guarded([&] {
        (*static_cast<F *>(user))(std::string_view(line));
        return 0;
      });
    });
  }

  // nullptr removes a callback.
  void set_monitor(std::nullptr_t) { detail::uninstall(mlopt_solver_set_monitor, handle(), monitor_); }
  void set_log(std::nullptr_t) { detail::uninstall(mlopt_solver_set_log, handle(), log_); }

  Outcome minimize(Span x) {
    detail::check_size("x", x.size(), problem_->n);
    return run(mlopt_minimize, x.data());
  }
  Outcome trust_region_step(double radius, Span step, ConstSpan x = {}) {
    detail::check_size("step", step.size(), problem_->n);
    return run(mlopt_trust_region_step, problem_->optional("x", x), radius, step.data());
  }
  Outcome smallest_eigenpair(double &value, Span vector = {}, ConstSpan x = {}) {
    return run(mlopt_smallest_eigenpair, problem_->optional("x", x), &value, problem_->optional("vector", vector));
  }
  // Throws an Error that names the worst unknown.
  void check_derivatives(ConstSpan x = {}) {
    const Outcome result = run(mlopt_check_derivatives, problem_->optional("x", x));
    if (!result) throw Error(result.status, result.message);
  }

  double statistic(const std::string &name) const { return read<double>(mlopt_solver_get_statistic, name); }
  double level_statistic(const std::string &name, int level) const {
    double value = 0;
    detail::check(mlopt_solver_get_level_statistic(handle(), name.c_str(), level, &value));
    return value;
  }
  std::string text_statistic(const std::string &name) const {
    return read<const char *>(mlopt_solver_get_text_statistic, name);
  }
  ActiveSet active_set() const {
    ActiveSet set{std::vector<int>(problem_->n), std::vector<double>(problem_->n)};
    detail::check(mlopt_solver_get_active_set(handle(), set.active.data(), set.multipliers.data()));
    return set;
  }

 private:
  template <class T, class Getter>
  T read(Getter get, const std::string &name) const {
    T value{};
    detail::check(get(handle(), name.c_str(), &value));
    return value;
  }

  // A solve goes on with the callbacks that it began with, so they must outlive their replacement by one of them.
  template <class Call, class... Arguments>
  Outcome run(Call call, Arguments... arguments) {
    const std::tuple in_use(problem_->callbacks, monitor_, log_);
    const int status = call(handle(), arguments...);
    return {detail::check_solve(status), status == MLOPT_SUCCESS ? mlopt_status_text(status) : mlopt_last_error()};
  }

  std::shared_ptr<const detail::ProblemState> problem_;
  std::shared_ptr<void> monitor_, log_;
  std::unique_ptr<mlopt_solver, void (*)(mlopt_solver *)> handle_{nullptr, mlopt_solver_destroy};
};

}  // namespace v0
}  // namespace mlopt
