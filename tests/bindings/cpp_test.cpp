#include <gtest/gtest.h>

#include <cmath>
#include <mlopt.hpp>
#include <numbers>
#include <optional>

namespace {

using mlopt::ConstSpan;
using mlopt::Span;

constexpr int kLength = 15;

// The chain f = x'Ax/2 - sum(x) with A = tridiag(-1, 2, -1), whose minimizer is a parabola.
void apply_chain(ConstSpan v, Span av) {
  for (std::size_t i = 0; i < v.size(); ++i) {
    av[i] = 2 * v[i] - (i > 0 ? v[i - 1] : 0) - (i + 1 < v.size() ? v[i + 1] : 0);
  }
}

double chain_energy(ConstSpan x, Span g) {
  apply_chain(x, g);
  double f = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    f += x[i] * (g[i] / 2 - 1);
    g[i] -= 1;
  }
  return f;
}

mlopt::Problem chain_problem() {
  mlopt::Problem problem = mlopt::Problem::grid({kLength});
  problem.set_objective_gradient(chain_energy);
  return problem;
}

template <class Integer>
mlopt::Problem chain_as_matrix() {
  std::vector<Integer> row_start{0}, columns;
  std::vector<double> values;
  for (int i = 0; i < kLength; ++i) {
    for (int j = std::max(0, i - 1); j <= i; ++j) {
      columns.push_back(j);
      values.push_back(i == j ? 2 : -1);
    }
    row_start.push_back(static_cast<Integer>(columns.size()));
  }
  mlopt::Problem problem(kLength);
  problem.set_quadratic<Integer>({row_start, columns, values}, std::vector<double>(kLength, -1));
  return problem;
}

void expect_parabola(mlopt::Solver &solver) {
  std::vector<double> x(kLength);
  const mlopt::Outcome outcome = solver.minimize(x);
  ASSERT_TRUE(outcome) << outcome.message;
  for (int i = 0; i < kLength; ++i) EXPECT_NEAR(x[i], (i + 1) * (kLength - i) / 2.0, 1e-4);
}

template <class Call>
std::string error_of(Call call) {
  try {
    call();
  } catch (const mlopt::Error &error) {
    return std::to_string(error.status()) + ": " + error.what();
  }
  return "no error";
}

TEST(CppBinding, ASolverOutlivesItsProblemAndCanBeMoved) {
  std::optional<mlopt::Solver> solver;
  {
    mlopt::Problem problem = mlopt::Problem::grid({kLength});
    problem.set_objective([g = std::vector<double>(kLength)](ConstSpan x) mutable { return chain_energy(x, g); });
    problem.set_gradient([only = std::make_unique<int>(0)](int level, ConstSpan x, Span g) {
      EXPECT_EQ(level, *only);
      chain_energy(x, g);
    });
    problem.set_hessian_vector([](ConstSpan, ConstSpan v, Span hv) { apply_chain(v, hv); });
    solver = mlopt::Solver(problem);
  }
  expect_parabola(*solver);
  EXPECT_GT(solver->level_statistic("hessian_vector_evaluations", 0), 0);
}

TEST(CppBinding, TheHessianCallbackGetsASpanOfTheRightSize) {
  mlopt::Problem problem = chain_problem();
  problem.set_stencil({{-1}, {0}, {1}});
  problem.set_hessian([](ConstSpan x, Span values) {
    ASSERT_EQ(values.size(), 3 * x.size());
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = k % 3 == 1 ? 2 : -1;
  });
  mlopt::Solver solver(problem);
  solver.check_derivatives();
  expect_parabola(solver);
  EXPECT_GT(solver.statistic("hessian_evaluations"), 0);
}

TEST(CppBinding, MatricesOfBothWidthsServeEverySolve) {
  for (const mlopt::Problem &problem : {chain_as_matrix<std::int32_t>(), chain_as_matrix<std::int64_t>()}) {
    mlopt::Solver solver(problem);
    expect_parabola(solver);
    double value = 0;
    ASSERT_TRUE(solver.smallest_eigenpair(value));
    EXPECT_NEAR(value, 2 - 2 * std::cos(std::numbers::pi / (kLength + 1)), 1e-7);
    std::vector<double> step(kLength);
    ASSERT_TRUE(solver.trust_region_step(1000, step));
    EXPECT_NEAR(step[7], 32, 1e-3);
  }
}

TEST(CppBinding, AnExceptionComesBackAndTheSolverStillWorks) {
  mlopt::Problem problem = mlopt::Problem::grid({kLength});
  int calls = 0;
  problem.set_objective_gradient([&](ConstSpan x, Span g) {
    if (++calls == 2) throw std::domain_error("mine");
    return chain_energy(x, g);
  });
  mlopt::Solver solver(problem);
  std::vector<double> x(kLength);
  EXPECT_THROW(static_cast<void>(solver.minimize(x)), std::domain_error);
  EXPECT_EQ(calls, 2);
  expect_parabola(solver);

  solver.set_log([](std::string_view) { throw std::length_error("mine"); });
  EXPECT_THROW(static_cast<void>(solver.minimize(x)), std::length_error);
}

TEST(CppBinding, OutsideDomainShortensTheStep) {
  mlopt::Problem problem(1);
  problem.set_objective_gradient([](ConstSpan x, Span g) {
    if (x[0] <= 0) throw mlopt::OutsideDomain();
    g[0] = 1 - 1 / x[0];
    return x[0] - std::log(x[0]);
  });
  std::vector<double> x{100};
  ASSERT_TRUE(mlopt::Solver(problem).minimize(x));
  EXPECT_NEAR(x[0], 1, 1e-5);
}

TEST(CppBinding, AMonitorStopsTheSolve) {
  mlopt::Solver solver(chain_problem());
  solver.set_monitor([](const mlopt::Iteration &iteration) { return iteration.x.size() == kLength; });
  std::vector<double> x(kLength);
  EXPECT_EQ(solver.minimize(x).status, MLOPT_STOP_MONITOR);
}

TEST(CppBinding, ACallbackThatIsRemovedDuringASolveLastsUntilItsEnd) {
  mlopt::Problem problem = mlopt::Problem::grid({kLength});
  auto captured = std::make_shared<int>();
  const std::weak_ptr<int> watched = captured;
  problem.set_objective_gradient(
      [captured = std::move(captured)](ConstSpan x, Span g) { return chain_energy(x, g); });
  mlopt::Solver solver(problem);
  solver.set_monitor([&](const mlopt::Iteration &) {
    problem.set_objective_gradient(nullptr);
    solver.set_monitor(nullptr);
    EXPECT_FALSE(watched.expired());
  });
  expect_parabola(solver);
  EXPECT_TRUE(watched.expired());
  EXPECT_NE(error_of([&] { solver.check_derivatives(); }).find("no objective"), std::string::npos);
}

TEST(CppBinding, BoundsGiveAnActiveSet) {
  mlopt::Problem problem = chain_problem();
  problem.set_bounds({}, std::vector<double>(kLength, 10));
  mlopt::Solver solver(problem);
  std::vector<double> x(kLength);
  ASSERT_TRUE(solver.minimize(x));
  const mlopt::ActiveSet set = solver.active_set();
  EXPECT_EQ(set.active[0], MLOPT_ACTIVE_NONE);
  EXPECT_EQ(set.active[7], MLOPT_ACTIVE_UPPER);
  EXPECT_NEAR(set.multipliers[7], -1, 1e-9);
}

TEST(CppBinding, OptionsHaveTypesAndMistakesAreErrors) {
  mlopt::Solver solver(chain_problem());
  solver.set_option("method", "rmtr");
  solver.set_option("max_iterations", 7);
  solver.set_option("solution_rtol", 0.25);
  EXPECT_EQ(solver.option("method"), "rmtr");
  EXPECT_EQ(solver.option_integer("max_iterations"), 7);
  EXPECT_EQ(solver.option_real("solution_rtol"), 0.25);
  EXPECT_STREQ(mlopt::describe_options().front().name, "method");

  std::vector<double> x(3);
  EXPECT_EQ(error_of([&] { static_cast<void>(solver.minimize(x)); }), "-1: x has 3 entries, expected 15");
  EXPECT_NE(error_of([&] { solver.set_options("no_such=1"); }).find("no_such"), std::string::npos);
}

}  // namespace
