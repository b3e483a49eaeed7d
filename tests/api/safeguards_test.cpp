// Faults of a problem that could pass for convergence, and minimizers that could pass for faults.
#include <random>

#include "api/energy.hpp"

namespace api_test {
namespace {

TEST(Safeguards, AMisscaledHessianGivesWayToDifferences) {
  for (const Source source : {Source::kProducts, Source::kEntries}) {
    for (const double factor : {0.0, -1.0, 1e3}) {
      for (const char *method : {"method=auto", "method=newton"}) {
        SCOPED_TRACE(testing::Message() << method << " with a factor of " << factor);
        Energy energy({.source = source});
        energy.hook = [factor](const Call &call) {
          if (call.kind != Call::kProduct && call.kind != Call::kEntries) return 0;
          for (int64_t i = 0; i < call.output_size; ++i) call.output[i] *= factor;
          return 0;
        };
        const Solver solver(energy, method);
        Values x = energy.zeros();
        EXPECT_OK(mlopt_minimize(solver, x.data()));
        EXPECT_LT(relative_error(x, energy.solution()), 1e-6);
        EXPECT_LT(solver.statistic("iterations"), 60);
      }
    }
  }
}

TEST(Safeguards, ALoadThatDoesNotBalanceOnARingIsUnbounded) {
  constexpr int kSize = 200;
  auto ring = [](const double *x, double *g) {
    double f = 0;
    for (int i = 0; i < kSize; ++i) {
      const double load = std::sin(0.3 * i) + 0.01;
      f += std::pow(x[(i + 1) % kSize] - x[i], 2) / 2 - load * x[i];
      g[i] = 2 * x[i] - x[(i + 1) % kSize] - x[(i + kSize - 1) % kSize] - load;
    }
    return f;
  };
  const Problem problem({kSize}, 1);
  ASSERT_OK(mlopt_problem_set_boundary(problem, 0, MLOPT_BOUNDARY_PERIODIC, MLOPT_BOUNDARY_PERIODIC));
  set_function(problem, ring);
  for (const std::string &method : kMethods) {
    Values x(kSize);
    EXPECT_ENDS(mlopt_minimize(Solver(problem, method), x.data()), MLOPT_STOP_UNBOUNDED, "unbounded") << method;
  }
}

TEST(Safeguards, AGradientOfPureNoiseNeverConverges) {
  constexpr int kSize = 400;
  for (unsigned seed = 0; seed < 4; ++seed) {
    std::mt19937 random(seed);
    auto noisy = [&](const double *x, double *g) {
      double f = 0;
      for (int i = 0; i < kSize; ++i) {
        f += std::pow(x[i] - 1, 2);
        g[i] = std::normal_distribution<double>()(random);
      }
      return f;
    };
    const Problem problem({20, 20}, 1);
    set_function(problem, noisy);
    for (const std::string &method : kMethods) {
      Values x(kSize);
      EXPECT_GT(mlopt_minimize(Solver(problem, method + " max_evaluations=20000"), x.data()), 0) << method;
    }
  }
}

TEST(Safeguards, ManyUncoupledSaddlesAreLeftTogether) {
  constexpr int kSize = 900;
  auto wells = [](const double *x, double *g) {
    double f = 0;
    for (int i = 0; i < kSize; ++i) {
      f += std::pow(x[i] * x[i] - 1, 2);
      g[i] = 4 * x[i] * (x[i] * x[i] - 1);
    }
    return f;
  };
  const Problem problem({30, 30}, 1);
  set_function(problem, wells);
  const Solver solver(problem);
  Values x(kSize);
  EXPECT_OK(mlopt_minimize(solver, x.data()));
  for (const double value : x) ASSERT_NEAR(std::abs(value), 1, 1e-6);
  EXPECT_LT(solver.statistic("iterations"), 100);
}

}  // namespace
}  // namespace api_test
