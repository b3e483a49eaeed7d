// What a solve promises, for every method.
#include <cfenv>
#include <cfloat>
#include <chrono>
#include <thread>

#include "api/energy.hpp"

namespace api_test {
namespace {

const std::vector<Supply> kSupplies{{},
                                    {.source = Source::kProducts, .together = false},
                                    {.source = Source::kEntries, .coarse = true},
                                    {.source = Source::kEntries, .grid = false},
                                    {.together = false, .grid = false},
                                    {.nx = 1, .ny = 1},
                                    {.nx = 64, .ny = 3, .coarse = true}};

class Promise : public testing::TestWithParam<std::string> {
 protected:
  std::string options(const std::string &more = "") const { return GetParam() + " " + more; }
  bool takes_bounds() const { return GetParam() != "method=lbfgs"; }
  // Solves, and checks that f never rose beyond rounding. Returns the iterations.
  double expect_solved(Energy &energy, Values x) const {
    Solver solver(energy, options());
    double previous = kInf;
    auto monitor = [&](int64_t /*iteration*/, const double *point, double f) {
      EXPECT_EQ(f, energy.value(point));
      EXPECT_LE(f, previous + 1e-12 * (std::abs(f) + energy.scale));
      previous = f;
      return 0;
    };
    solver.watch(monitor);
    EXPECT_OK(mlopt_minimize(solver, x.data()));
    EXPECT_LE(relative_error(x, energy.solution()), 1e-6);
    EXPECT_EQ(solver.statistic("objective"), energy.value(x.data()));
    EXPECT_EQ(energy.calls_out_of_bounds, 0);
    return solver.statistic("iterations");
  }
  // Minimizes a function of few unknowns, given by a callable of (x, g).
  template <class Evaluate>
  int minimized(Evaluate evaluate, Values &x, int most_calls) const {
    int calls = 0;
    auto counted = [&](const double *point, double *g) { return ++calls, evaluate(point, g); };
    const Problem problem(std::ssize(x));
    set_function(problem, counted);
    const int status = mlopt_minimize(Solver(problem, options("max_evaluations=100000")), x.data());
    EXPECT_LE(calls, most_calls);
    return status;
  }
};

INSTANTIATE_TEST_SUITE_P(Methods, Promise, testing::ValuesIn(kMethods),
                         [](const auto &test) { return test.param.substr(test.param.find('=') + 1); });

TEST_P(Promise, SixDigitsFromAnyStartAndAnySupply) {
  for (const Supply &supply : kSupplies) {
    SCOPED_TRACE(describe(supply));
    Energy energy(supply);
    expect_solved(energy, energy.zeros());
    expect_solved(energy, energy.random_point(10));
    expect_solved(energy, Values(energy.size(), -1e4));
  }
}

TEST_P(Promise, ScalingOrShiftingLeavesTheSolutionAlone) {
  for (const Source source : {Source::kGradient, Source::kEntries}) {
    for (const auto &[scale, shift, unit] : std::vector<std::array<double, 3>>{
             {1e-12, 0, 1}, {1e12, 0, 1}, {1, 1e9, 1}, {1, -1e15, 1}, {1e-12, 1, 1}, {1, 0, 1e-8}, {1, 0, 1e8}}) {
      SCOPED_TRACE(testing::Message() << describe({source}) << ", " << scale << " f(x / " << unit << ") + "
                                      << shift);
      Energy energy({source});
      energy.scale = scale;
      energy.shift = shift;
      energy.unit = unit;
      expect_solved(energy, energy.zeros());
      expect_solved(energy, energy.random_point(unit));
    }
  }
}

TEST_P(Promise, AStartAtTheSolutionOrAnImpossibleToleranceEndsSoon) {
  for (const Supply &supply : kSupplies) {
    SCOPED_TRACE(describe(supply));
    Energy energy(supply);
    EXPECT_LE(expect_solved(energy, energy.solution()), 3);
    const double usual = expect_solved(energy, energy.zeros());
    for (const char *tolerance : {"gradient_rtol=1e-30", "solution_rtol=1e-30"}) {
      const Solver solver(energy, options(tolerance));
      Values x = energy.zeros();
      const int status = mlopt_minimize(solver, x.data());
      EXPECT_TRUE(status == MLOPT_SUCCESS || ended(status, MLOPT_STOP_NO_PROGRESS, "rounding"))
          << mlopt_last_error();
      EXPECT_LE(solver.statistic("iterations"), 4 * usual + 20) << tolerance;
      EXPECT_LE(relative_error(x, energy.solution()), 1e-11) << tolerance;
    }
  }
}

TEST_P(Promise, NeverConvergesAtASaddleOrAMaximum) {
  for (const double other : {1.0, -1.0}) {
    Values x{0, 0};
    const auto wells = [&](const double *u, double *g) {
      g[0] = u[0] * (u[0] * u[0] - 1);
      g[1] = u[1] * (u[1] * u[1] + other);
      return (std::pow(u[0] * u[0] - 1, 2) + std::pow(u[1] * u[1] + other, 2)) / 4;
    };
    EXPECT_OK(minimized(wells, x, 1000));
    EXPECT_NEAR(std::abs(x[0]), 1, 1e-6);
    EXPECT_NEAR(std::abs(x[1]), other < 0 ? 1 : 0, 1e-6);
  }
}

TEST_P(Promise, StepsOutsideTheDomainAreShortened) {
  const auto barrier = [](const double *x, double *g) {
    for (int i = 0; i < 3; ++i) g[i] = 1e3 - 1 / x[i];
    return 1e3 * (x[0] + x[1] + x[2]) - std::log(x[0]) - std::log(x[1]) - std::log(x[2]);
  };
  Values x{5, 0.1, 40};
  EXPECT_OK(minimized(barrier, x, 3000));
  EXPECT_LE(relative_error(x, Values(3, 1e-3)), 1e-6);
  x = {1, -1, 1};
  EXPECT_ENDS(minimized(barrier, x, 1), MLOPT_ERROR_NOT_FINITE, "start");
  EXPECT_EQ(x, (Values{1, -1, 1}));

  const auto cliff = [](const double *u, double *g) {
    return g[0] = 2 * (u[0] - 2), u[0] < 1 ? g[0] * g[0] / 4 : kInf;
  };
  x = {0};
  EXPECT_ENDS(minimized(cliff, x, 3000), MLOPT_STOP_NO_PROGRESS, "domain");
  EXPECT_LT(x[0], 1);
}

TEST_P(Promise, AFunctionUnboundedBelowEndsQuickly) {
  using Function = double (*)(const double *x, double *g);
  const std::array<Function, 4> functions{
      [](const double *x, double *g) { return g[0] = 1, g[1] = -2, x[0] - 2 * x[1]; },
      [](const double *x, double *g) { return g[0] = 2 * x[0], g[1] = -2 * x[1], x[0] * x[0] - x[1] * x[1]; },
      [](const double *x, double *g) { return g[0] = 2 * x[0], g[1] = 1, x[0] * x[0] + x[1]; },
      [](const double *x, double *g) { return g[0] = 2 * x[0], g[1] = -std::exp(x[1]), x[0] * x[0] + g[1]; }};
  for (std::size_t k = 0; k < functions.size(); ++k) {
    SCOPED_TRACE(k);
    Values x{1, 0};
    EXPECT_ENDS(minimized(functions[k], x, 3000), MLOPT_STOP_UNBOUNDED, "bound");
    EXPECT_TRUE(std::isfinite(x[0]) && std::isfinite(x[1]));
  }
}

TEST_P(Promise, ALoadOnASheetThatNothingHoldsIsUnbounded) {
  constexpr int kWidth = 20;
  for (const double imbalance : {1e-3, 1e-7}) {
    auto sheet = [&](const double *u, double *g) {
      double f = 0;
      for (int k = 0; k < kWidth * kWidth; ++k) {
        const auto at = [&](int i, int j) { return u[(k + i) % kWidth + (k / kWidth + j) % kWidth * kWidth]; };
        const double load = imbalance + (k < kWidth * kWidth / 2 ? 0.01 : -0.01);
        const double stiffness = 4 * u[k] - at(1, 0) - at(kWidth - 1, 0) - at(0, 1) - at(0, kWidth - 1);
        f += u[k] * (stiffness / 2 - load);
        g[k] = stiffness - load;
      }
      return f;
    };
    const Problem problem({kWidth, kWidth}, 1);
    for (const int axis : {0, 1}) {
      EXPECT_OK(mlopt_problem_set_boundary(problem, axis, MLOPT_BOUNDARY_PERIODIC, MLOPT_BOUNDARY_PERIODIC));
    }
    set_function(problem, sheet);
    Values x(kWidth * kWidth);
    const Solver solver(problem, options("max_evaluations=20000"));
    EXPECT_ENDS(mlopt_minimize(solver, x.data()), MLOPT_STOP_UNBOUNDED, "bound") << imbalance;
  }
}

TEST_P(Promise, AWrongHessianNeverGivesAWrongAnswer) {
  for (const double factor : {0.0, -1.0, 1e3, 1e-3}) {
    Energy energy({Source::kProducts});
    energy.hook = [&](const Call &call) {
      for (int64_t i = 0; call.kind == Call::kProduct && i < call.output_size; ++i) call.output[i] *= factor;
      return 0;
    };
    Values x = energy.zeros();
    const int status = mlopt_minimize(Solver(energy, options("max_iterations=1000")), x.data());
    EXPECT_TRUE(status == MLOPT_SUCCESS ? relative_error(x, energy.solution()) <= 1e-6
                                        : status == MLOPT_STOP_NO_PROGRESS)
        << factor << " H: status " << status << ", error " << relative_error(x, energy.solution());
  }
}

TEST_P(Promise, AWrongGradientEndsQuicklyAndIsNamed) {
  using Distortion = double (*)(double g, int64_t i);
  const std::array<Distortion, 3> faults{[](double g, int64_t) { return -g; },
                                         [](double g, int64_t) { return g + 0.01; },
                                         [](double g, int64_t i) { return i == 200 ? g - 0.1 : g; }};
  for (std::size_t k = 0; k < faults.size(); ++k) {
    for (const Source source : {Source::kGradient, Source::kEntries}) {
      SCOPED_TRACE(testing::Message() << "fault " << k << ", " << describe({source}));
      Energy energy({source});
      energy.hook = [&](const Call &call) {
        for (int64_t i = 0; call.kind == Call::kBoth && i < call.output_size; ++i) {
          call.output[i] = faults[k](call.output[i], i);
        }
        return 0;
      };
      Values x = energy.zeros();
      EXPECT_ENDS(mlopt_minimize(Solver(energy, options()), x.data()), MLOPT_STOP_NO_PROGRESS,
                  "gradient is probably");
      EXPECT_LE(energy.calls, 1000);
      EXPECT_LE(energy.value(x.data()), energy.value(energy.zeros().data()) + 1e-12);
    }
  }
}

TEST_P(Promise, LimitsStopWithTheBestPoint) {
  Energy energy;
  const Values start = energy.random_point(3);
  const auto stopped = [&](Solver &solver, int status, const char *words) {
    Values x = start;
    energy.calls = 0;
    EXPECT_ENDS(mlopt_minimize(solver, x.data()), status, words);
    EXPECT_EQ(solver.statistic("status"), status);
    EXPECT_EQ(solver.statistic("objective"), energy.value(x.data()));
    EXPECT_LE(energy.value(x.data()), energy.value(start.data()));
    EXPECT_EQ(solver.statistic("gradient_evaluations"), energy.calls);
    return solver.statistic("iterations");
  };
  for (const int limit : {0, 1, 2}) {
    Solver by_iterations(energy, options("max_iterations=" + std::to_string(limit)));
    EXPECT_EQ(stopped(by_iterations, MLOPT_STOP_ITERATIONS, "max_iterations"), limit);
    Solver by_evaluations(energy, options("max_evaluations=" + std::to_string(1 + 6 * limit)));
    stopped(by_evaluations, MLOPT_STOP_EVALUATIONS, "max_evaluations");
    EXPECT_EQ(energy.calls, 1 + 6 * limit);
    Solver by_monitor(energy, options());
    auto monitor = [&](int64_t iteration, const double *, double) { return iteration == limit ? 1 : 0; };
    by_monitor.watch(monitor);
    EXPECT_EQ(stopped(by_monitor, MLOPT_STOP_MONITOR, "monitor"), limit);
  }
  Solver by_time(energy, options("max_seconds=0"));
  stopped(by_time, MLOPT_STOP_TIME, "max_seconds");
}

TEST(Clocks, RunDuringASolveAndCountTheHessianCallback) {
  Energy energy({.source = Source::kEntries});
  double slept = 0;
  energy.hook = [&](const Call &call) {
    if (call.kind != Call::kEntries) return 0;
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
    slept += 0.01;
    return 0;
  };
  Solver solver(energy);
  auto monitor = [&](int64_t /*iteration*/, const double * /*x*/, double /*f*/) {
    EXPECT_GE(solver.statistic("callback_seconds"), slept);
    EXPECT_GE(solver.statistic("seconds"), solver.statistic("callback_seconds"));
    return 0;
  };
  solver.watch(monitor);
  EXPECT_OK(mlopt_minimize(solver, energy.zeros().data()));
  EXPECT_GT(slept, 0);
}

TEST_P(Promise, BoundsAreHonouredOrRefused) {
  for (Supply supply : kSupplies) {
    supply.bounds = true;
    SCOPED_TRACE(describe(supply));
    Energy energy(supply);
    const Solver solver(energy, options());
    Values x = energy.random_point(3);
    if (!takes_bounds()) {
      EXPECT_ENDS(mlopt_minimize(solver, x.data()), MLOPT_ERROR_UNSUPPORTED, "bounds");
      continue;
    }
    expect_solved(energy, x);
    Values lower(x.size(), -DBL_MAX);
    Values upper = energy.upper();
    lower[0] = upper[0] = energy.solution()[0];
    ASSERT_OK(mlopt_problem_set_bounds(energy, lower.data(), upper.data()));
    EXPECT_OK(mlopt_minimize(solver, x.data()));
    std::vector<int> active(x.size());
    Values multipliers(x.size());
    ASSERT_OK(mlopt_solver_get_active_set(solver, active.data(), multipliers.data()));
    EXPECT_EQ(active[0], MLOPT_ACTIVE_FIXED);
    for (std::size_t i = 1; i < x.size(); ++i) {
      ASSERT_EQ(active[i], energy.multipliers()[i] < 0 ? MLOPT_ACTIVE_UPPER : MLOPT_ACTIVE_NONE) << i;
      ASSERT_NEAR(multipliers[i], energy.multipliers()[i], 1e-5) << i;
    }
  }
}

TEST_P(Promise, TheSameBitsOnAnyNumberOfThreadsAndOnEverySolve) {
  for (const Supply &supply : {Supply{Source::kGradient, 230, 220}, Supply{Source::kEntries, 221, 230, true, false},
                               Supply{Source::kEntries, 255, 200, true, true, true, takes_bounds()}}) {
    const Energy energy(supply);
    const Solver solver(energy, options("max_iterations=2 max_evaluations=30"));
    Values first;
    for (const int threads : {1, 2}) {
      Values x = energy.random_point(1);
      EXPECT_OK(mlopt_solver_set_option_integer(solver, "threads", threads));
      EXPECT_GE(mlopt_minimize(solver, x.data()), 0) << mlopt_last_error();
      EXPECT_EQ(solver.statistic("threads"), threads);
      if (first.empty()) first = x;
      EXPECT_TRUE(x == first && x != energy.random_point(1)) << describe(supply);
    }
  }
}

TEST_P(Promise, PrintsOnlyWhenAsked) {
  const Energy energy;
  const auto printed = [&](const Solver &solver) {
    Values x = energy.zeros();
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    mlopt_minimize(solver, x.data());
    return testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr();
  };
  EXPECT_EQ(printed(Solver(energy, options())), "");
  const Solver solver(energy, options("log=on"));
  const std::string log = printed(solver);
  EXPECT_GT(std::count(log.begin(), log.end(), '\n'), solver.statistic("iterations"));
  int lines = 0;
  EXPECT_OK(mlopt_solver_set_log(
      solver, [](const char *, void *user) { ++*static_cast<int *>(user); }, &lines));
  EXPECT_EQ(printed(solver), "");
  EXPECT_EQ(lines, std::count(log.begin(), log.end(), '\n'));
}

TEST_P(Promise, TheHostKeepsItsFloatingPointTraps) {
  constexpr int kTraps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  Energy energy({.bounds = takes_bounds()});
  const Solver solver(energy, options("threads=1"));
  Values x = energy.zeros();
  std::feclearexcept(FE_ALL_EXCEPT);
  if (feenableexcept(kTraps) < 0) GTEST_SKIP() << "this processor has no traps";
  energy.hook = [](const Call &) { return fegetexcept() == kTraps ? 0 : -1; };
  const int status = mlopt_minimize(solver, x.data());
  EXPECT_EQ(fedisableexcept(kTraps), kTraps);
  EXPECT_OK(status);
}

}  // namespace
}  // namespace api_test
