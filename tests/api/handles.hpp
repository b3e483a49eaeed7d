// The C handles with owners, and assertions on statuses.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <string>
#include <vector>

#include "mlopt.h"

#define EXPECT_OK(call) EXPECT_TRUE(api_test::ended((call), MLOPT_SUCCESS))
#define ASSERT_OK(call) ASSERT_TRUE(api_test::ended((call), MLOPT_SUCCESS))
// The call must return the status, with these words in its message.
#define EXPECT_ENDS(call, status, words) EXPECT_TRUE(api_test::ended((call), (status), (words)))
#define EXPECT_REFUSED(call, words) EXPECT_ENDS(call, MLOPT_ERROR_ARGUMENT, words)

namespace api_test {

using Values = std::vector<double>;
constexpr double kInf = std::numeric_limits<double>::infinity();
constexpr double kNan = std::numeric_limits<double>::quiet_NaN();

inline testing::AssertionResult ended(int status, int expected, const std::string &words = "") {
  const std::string message = status != 0 ? mlopt_last_error() : "";
  if (status == expected && message.find(words) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "status " << status << ", \"" << message << "\"; expected " << expected
                                     << ", \"" << words << "\"";
}

template <class Handle, void (*kDestroy)(Handle *)>
class Owner {
 public:
  Owner() = default;
  Owner(const Owner &) = delete;
  Owner &operator=(const Owner &) = delete;
  ~Owner() { kDestroy(handle_); }
  operator Handle *() const { return handle_; }
  Handle **out() { return &handle_; }

 private:
  Handle *handle_ = nullptr;
};

struct Problem : Owner<mlopt_problem, mlopt_problem_destroy> {
  Problem() = default;
  explicit Problem(int64_t n) { EXPECT_OK(mlopt_problem_create(n, out())); }
  Problem(const std::vector<int64_t> &shape, int fields) {
    EXPECT_OK(mlopt_problem_create_grid(static_cast<int>(shape.size()), shape.data(), fields, out()));
  }
};

struct Solver : Owner<mlopt_solver, mlopt_solver_destroy> {
  explicit Solver(const mlopt_problem *problem, const std::string &options = "") {
    EXPECT_OK(mlopt_solver_create(problem, out()));
    EXPECT_OK(mlopt_solver_set_options(*this, options.c_str()));
  }
  double statistic(const char *name) const {
    double value = kNan;
    EXPECT_OK(mlopt_solver_get_statistic(*this, name, &value));
    return value;
  }
  std::string word(const char *name) const {
    const char *value = "";
    EXPECT_OK(mlopt_solver_get_text_statistic(*this, name, &value));
    return value;
  }
  std::string option(const char *name) const {
    const char *value = "";
    EXPECT_OK(mlopt_solver_get_option(*this, name, &value));
    return value;
  }
  // The callable, of (iteration, x, f), must outlive the solves.
  template <class Monitor>
  void watch(Monitor &monitor) {
    const auto forward = [](int64_t iteration, int64_t /*n*/, const double *x, double f, double /*norm*/,
                            void *user) { return (*static_cast<Monitor *>(user))(iteration, x, f); };
    EXPECT_OK(mlopt_solver_set_monitor(*this, forward, &monitor));
  }
};

// Gives a problem f and g from a callable of (x, g) that returns f. It must outlive the solves.
template <class Evaluate>
void set_function(mlopt_problem *problem, Evaluate &evaluate) {
  const auto forward = [](int /*level*/, int64_t /*n*/, const double *x, double *f, double *g, void *user) {
    *f = (*static_cast<Evaluate *>(user))(x, g);
    return 0;
  };
  EXPECT_OK(mlopt_problem_set_objective_gradient(problem, forward, &evaluate));
}

// |x - exact|_inf / |exact|_inf, or infinity if x holds a NaN.
inline double relative_error(const Values &x, const Values &exact) {
  double error = 0;
  double size = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    error = std::isnan(x[i]) ? kInf : std::max(error, std::abs(x[i] - exact[i]));
    size = std::max(size, std::abs(exact[i]));
  }
  return error / size;
}

// The words in an option's description of its values, such as "on | off". None for a number.
inline std::vector<std::string> words_in(const std::string &values) {
  std::vector<std::string> words;
  if (values.find('|') == std::string::npos) return words;
  for (std::size_t begin = 0, end = 0; end != std::string::npos; begin = end + 3) {
    end = values.find(" | ", begin);
    words.push_back(values.substr(begin, end - begin));
  }
  return words;
}

inline const std::vector<std::string> kMethods{"method=auto", "method=rmtr", "method=newton", "method=lbfgs"};

}  // namespace api_test
