// The smallest eigenvalue, and minimizations that meet negative curvature.
#include "subproblem/quadratics.hpp"

namespace mlopt::test {
namespace {

using Given = Quadratic::Given;

const std::vector<std::string> kMethods{"method=auto", "method=rmtr", "method=newton", "method=lbfgs"};

void expect_eigenpair(Quadratic &problem, double expected, double magnitude) {
  double value = 0;
  Values z(problem.size());
  Quadratic::check(mlopt_smallest_eigenpair(problem.solver(""), nullptr, &value, z.data()));
  EXPECT_NEAR(value, expected, 1e-8 * std::abs(expected) + 4e-15 * magnitude);
  EXPECT_NEAR(inner(z, z), 1, 1e-12);
  Values residual = problem.product(z.data());
  for (Index i = 0; i < problem.size(); ++i) residual[i] -= value * z[i];
  EXPECT_NEAR(problem.statistic("eigen_residual"), std::sqrt(inner(residual, residual)), 1e-14 * magnitude);
  EXPECT_LE(problem.statistic("eigen_residual"), 2e-8 * std::abs(value) + 1e-12 * magnitude);
  EXPECT_EQ(problem.statistic("smallest_eigenvalue"), value);
}

TEST(Eigenpair, MatchesADenseDecomposition) {
  constexpr Index kSide = 19;
  for (const auto &[name, matrix] : awkward_matrices(kSide)) {
    SCOPED_TRACE(name);
    const auto spectrum = symmetric_eigenpairs(dense_copy(matrix));
    for (const Quadratic::Form form :
         {Quadratic::Form{kSide}, {kSide, Given::kProducts}, {0}, {0, Given::kProducts}}) {
      SCOPED_TRACE(form.nx + static_cast<int>(form.given));
      Quadratic problem(matrix, Values(kSide * kSide), form);
      expect_eigenpair(problem, spectrum[0].value, std::max(-spectrum[0].value, spectrum.back().value));
    }
  }
}

// Walls cut the grid into strips that have the same spectrum, but for the shifts.
TEST(Eigenpair, SeparatesAClusterOfAnyWidth) {
  constexpr Index kStrip = 15, kStrips = 4, kLength = 63;
  const double lowest = 4 - 2 * std::cos(M_PI / (kStrip + 1)) - 2 * std::cos(M_PI / (kLength + 1));
  for (const double gap : {0.0, 1e-9, 1e-7, 1e-5, 1e-3}) {
    Csr matrix = star(kLength, kStrip * kStrips, -1, [&](Index, Index y) {
      const Index rank = (y / kStrip + 2) % kStrips;
      return 4 + gap * lowest * static_cast<double>(rank);
    });
    for (Index i = 0; i < matrix.row_count; ++i)
      for (Index k = matrix.row_start[i]; k < matrix.row_start[i + 1]; ++k)
        if (i / (kLength * kStrip) != matrix.columns[k] / (kLength * kStrip)) matrix.values[k] = 0;
    for (const Quadratic::Form form : {Quadratic::Form{kLength}, {0}, {0, Given::kProducts}}) {
      SCOPED_TRACE(std::to_string(gap * 1e9) + " " + std::to_string(form.nx + static_cast<int>(form.given)));
      Quadratic problem(matrix, Values(matrix.row_count), form);
      expect_eigenpair(problem, lowest, 8);
    }
  }
}

TEST(Eigenpair, TakesWorkThatDoesNotGrowWithTheGrid) {
  const auto work = [](Index side) {
    Quadratic problem(star(side, side, -1, [](Index, Index) { return 4.0; }), Values(side * side), {.nx = side});
    expect_eigenpair(problem, 8 * std::pow(std::sin(M_PI / 2 / static_cast<double>(side + 1)), 2), 8);
    return problem.statistic("work");
  };
  EXPECT_LT(work(255), 1.3 * work(63));
}

TEST(Eigenpair, IsNotSpoiltByPenalizedUnknowns) {
  constexpr Index kSide = 33;
  const auto diagonal = [](Index x, Index y) { return x % (kSide - 1) == 0 || y % (kSide - 1) == 0 ? 1e20 : 4.0; };
  Quadratic problem(star(kSide, kSide, -1, diagonal), Values(kSide * kSide), {.nx = kSide});
  double value = 0;
  Quadratic::check(mlopt_smallest_eigenpair(problem.solver(""), nullptr, &value, nullptr));
  EXPECT_NEAR(value, 4 - 4 * std::cos(M_PI / (kSide - 1)), 1e-10);
}

TEST(Eigenpair, SaysWhenItRanOutOfIterations) {
  Quadratic problem(star(63, 63, 1, [](Index, Index) { return 4.0; }), Values(63 * 63), {.nx = 63});
  double value = 0;
  EXPECT_EQ(mlopt_smallest_eigenpair(problem.solver("subproblem_max_iterations=3"), nullptr, &value, nullptr),
            MLOPT_STOP_ITERATIONS);
  EXPECT_GT(value, 4 - 4 * std::cos(M_PI / 64));
}

// Minimizes from zero, and returns the smallest eigenvalue at the result.
double eigenvalue_at_end(Quadratic &problem, const std::string &options, double *escapes = nullptr) {
  Values x(problem.size());
  Quadratic::check(mlopt_minimize(problem.solver(options), x.data()));
  if (escapes != nullptr) *escapes = problem.statistic("saddle_escapes");
  double value = 0;
  Quadratic::check(mlopt_smallest_eigenpair(problem.solver(""), x.data(), &value, nullptr));
  return value;
}

TEST(SecondOrder, EveryMethodLeavesAStationaryStart) {
  constexpr Index kSide = 31;
  for (const auto &[name, matrix] : awkward_matrices(kSide)) {
    if (name != "smooth" && name != "oscillatory" && name != "one node" && name != "weak node") continue;
    for (const Quadratic::Form form :
         {Quadratic::Form{kSide, Given::kProducts, 1}, {kSide, Given::kGradient, 1}, {0, Given::kProducts, 1}}) {
      Quadratic problem(matrix, Values(kSide * kSide), form);
      for (const std::string &method : kMethods) {
        if (form.nx == 0 && method == "method=rmtr") continue;  // it needs levels
        SCOPED_TRACE(testing::Message() << name << " " << method << " " << form.nx + static_cast<int>(form.given));
        double escapes = 0;
        EXPECT_GT(eigenvalue_at_end(problem, method, &escapes), 0);
        EXPECT_GE(escapes, 1);
      }
    }
  }
}

// Two uncoupled halves: the solve works on the loaded one, and never disturbs the saddle in the other.
Quadratic hidden_saddle(Index side, double coupling, const std::function<double(Index, Index)> &diagonal) {
  const Index half = side * (side / 2);
  Csr matrix = star(side, side, coupling, [&](Index x, Index y) { return y < side / 2 ? 4 : diagonal(x, y); });
  for (Index i = 0; i < matrix.row_count; ++i) {
    for (Index k = matrix.row_start[i]; k < matrix.row_start[i + 1]; ++k) {
      const Index j = matrix.columns[k];
      if (j != i && std::min(i, j) < half) matrix.values[k] = std::max(i, j) < half ? -1 : 0;
    }
  }
  Values g(side * side);
  std::fill_n(g.begin(), half - 8 * side, 1e-3);
  return {std::move(matrix), std::move(g), {side, Given::kProducts, 1}};
}

TEST(SecondOrder, FindsASaddleThatTheSolveNeverDisturbs) {
  constexpr Index kSide = 63;
  const auto near = [](Index x, Index y) { return std::abs(x - 20) + std::abs(y - 50) < 4; };
  const std::vector<std::pair<double, std::function<double(Index, Index)>>> halves{
      {-1, [](Index, Index) { return 3.98; }},
      {1, [](Index, Index) { return 3.98; }},
      {1, [&](Index x, Index y) { return near(x, y) ? 3.0 : 6.0; }},
      {-1, [](Index x, Index y) { return x == 20 && y == 50 ? 0.5 : 6.0; }}};
  for (const auto &[coupling, diagonal] : halves) {
    Quadratic problem = hidden_saddle(kSide, coupling, diagonal);
    for (const std::string &method : kMethods) {
      SCOPED_TRACE(method + " " + std::to_string(diagonal(20, 50) * coupling));
      EXPECT_GT(eigenvalue_at_end(problem, method), 0);
    }
  }
}

// A loose tolerance ends the solve at once, so the check has a single cycle in which to grow suspicious.
TEST(SecondOrder, FindsWeakCurvatureOnALargeGrid) {
  for (const double coupling : {-1, 1}) {
    Quadratic problem = hidden_saddle(255, coupling, [](Index, Index) { return 3.998; });
    Values x(problem.size());
    mlopt_solver *solver = problem.solver("start=given gradient_rtol=0.5");
    const auto stop_at_escape = [](int64_t, int64_t, const double *, double, double, void *user) {
      return static_cast<Quadratic *>(user)->statistic("saddle_escapes") > 0 ? 1 : 0;
    };
    Quadratic::check(mlopt_solver_set_monitor(solver, stop_at_escape, &problem));
    EXPECT_EQ(mlopt_minimize(solver, x.data()), MLOPT_STOP_MONITOR) << coupling;
  }
}

// From an odd start the iterates stay odd, and end at a saddle with two lobes. The Hessian at the start is convex.
TEST(SecondOrder, BreaksTheSymmetryOfASolveOnALargeGrid) {
  constexpr Index kSide = 319;
  const double depth = 100.0 / ((kSide + 1) * (kSide + 1));
  Quadratic problem(star(kSide, kSide, -1, [&](Index, Index) { return 4 - depth; }), Values(kSide * kSide),
                    {kSide, Given::kProducts, depth});
  for (const char *options : {"start=given", "method=rmtr"}) {
    Values x(problem.size());
    for (Index i = 0; i < problem.size(); ++i) x[i] = std::clamp<double>(2 * (i % kSide) + 1 - kSide, -1, 1);
    Quadratic::check(mlopt_minimize(problem.solver(options), x.data()));
    EXPECT_GT(x[kSide * (kSide / 2) + kSide / 4] * x[kSide * (kSide / 2) + 3 * kSide / 4], 0.5) << options;
  }
}

TEST(SecondOrder, LeavesASeparableMaximumInOneStep) {
  Quadratic problem(star(20, 20, 0, [](Index x, Index) { return -1 - 0.1 * static_cast<double>(x); }), Values(400),
                    {20, Given::kProducts, 1});
  double escapes = 0;
  EXPECT_NEAR(eigenvalue_at_end(problem, "start=given", &escapes), 2, 1e-4);
  EXPECT_EQ(escapes, 1);
}

TEST(SecondOrder, FollowsItsOption) {
  constexpr Index kSide = 31;
  Quadratic problem(star(kSide, kSide, -1, [](Index, Index) { return 3.97; }), Values(kSide * kSide),
                    {kSide, Given::kProducts, 1});
  EXPECT_LT(eigenvalue_at_end(problem, "curvature_check=off"), 0);
  const double lowest = eigenvalue_at_end(problem, "curvature_check=thorough");
  EXPECT_GT(lowest, 0);
  const auto reported = [&](const char *options) {
    Values x(problem.size());
    Quadratic::check(mlopt_minimize(problem.solver(options), x.data()));
    return problem.statistic("smallest_eigenvalue");
  };
  EXPECT_NEAR(reported("curvature_check=thorough"), lowest, 1e-5 * lowest);
  EXPECT_GT(reported("curvature_check=cheap"), lowest);
  EXPECT_TRUE(std::isnan(reported("curvature_check=off")));
}

// The second unknown rests on its bound, where its negative curvature does not count.
TEST(SecondOrder, LooksAtTheFreeUnknownsOnly) {
  Quadratic problem(csr_from_dense({{-1, 0}, {0, -1e-2}}), {0, 1}, {0, Given::kProducts, 1});
  Quadratic::check(mlopt_problem_set_bounds(problem.problem(), Values{-5, 0}.data(), nullptr));
  for (const char *options : {"curvature_check=cheap", "curvature_check=thorough"}) {
    Values x(2);
    Quadratic::check(mlopt_minimize(problem.solver(options), x.data()));
    EXPECT_NEAR(std::abs(x[0]), 1, 1e-5);
    EXPECT_EQ(x[1], 0);
  }
  EXPECT_NEAR(problem.statistic("smallest_eigenvalue"), 2, 1e-4);
}

TEST(Newton, ReachesOneMinimizerWithEverySubproblem) {
  constexpr Index kSide = 47;
  Quadratic problem(star(kSide, kSide, -1, [](Index, Index) { return 3.98; }), Values(kSide * kSide, -1e-3),
                    {kSide, Given::kProducts, 1});
  for (const std::string name : {"tcg", "gltr", "ms", "mms"}) {
    SCOPED_TRACE(name);
    Values x(problem.size());
    Quadratic::check(mlopt_minimize(problem.solver("method=newton subproblem=" + name), x.data()));
    EXPECT_EQ(problem.word("subproblem"), name);
    // The stationary point that is positive everywhere is unique, and is the global minimizer.
    const Values product = problem.product(x.data());
    for (Index i = 0; i < problem.size(); ++i) {
      ASSERT_GT(x[i], 0);
      ASSERT_NEAR(product[i] + x[i] * x[i] * x[i], 1e-3, 1e-6);
    }
  }
}

}  // namespace
}  // namespace mlopt::test
