// What `auto` chooses, and the parts of the driver that every method shares.
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "gallery/catalog.hpp"
#include "gallery/solver.hpp"

namespace mlopt::gallery {
namespace {

struct Outcome {
  std::vector<double> x;
  double f;
  double work;
  double iterations;
  std::string method;
  std::string hierarchy;
  std::string start;
};

Outcome solved(const Problem &problem, const Supply &supply = {}, const std::vector<std::string> &options = {},
               std::vector<double> x = {}) {
  const Binding binding(problem, supply);
  Solver solver(binding, options);
  x.resize(problem.unknowns());
  EXPECT_EQ(solver.minimize(x), MLOPT_SUCCESS) << mlopt_last_error();
  return {std::move(x),
          solver.statistic("objective"),
          solver.statistic("work"),
          solver.statistic("iterations"),
          solver.text_statistic("method"),
          solver.text_statistic("coarsening"),
          solver.text_statistic("start")};
}

constexpr Supply kFinest{.finest_only = true};
constexpr Supply kFromGradient{.hessian = Hessian::kGradient, .finest_only = true};

TEST(Auto, SaysWhatItChose) {
  EXPECT_EQ(solved(*make_problem("two-wells", {2})).method, "newton");
  EXPECT_EQ(solved(*make_problem("deblur", {24}), kFromGradient).method, "lbfgs");
  const Outcome smooth = solved(*make_problem("bratu", {40}), kFromGradient);
  EXPECT_EQ(smooth.method, "multigrid_newton");
  EXPECT_EQ(smooth.hierarchy, "geometric");
  EXPECT_EQ(smooth.start, "given");
  EXPECT_EQ(solved(*make_problem("bratu", {40})).start, "coarse_to_fine");
  EXPECT_EQ(solved(*make_problem("jumps", {100})).hierarchy, "adapted");
}

TEST(Auto, TheOptionCoarseningChoosesTheLevels) {
  const auto problem = make_problem("poisson2d", {31});
  for (const std::string kind : {"geometric", "algebraic"}) {
    const Outcome outcome = solved(*problem, kFinest, {"coarsening=" + kind});
    EXPECT_EQ(outcome.hierarchy, kind);
    EXPECT_NEAR(outcome.f, -1.12105662535, 1e-10);
  }
}

TEST(Auto, SemiCoarseningMakesAnisotropyCheap) {
  for (const std::string axis : {"kx", "ky"}) {
    const Outcome outcome = solved(*make_problem("poisson2d", {100}, {{axis, 1e-3}}), kFinest);
    EXPECT_EQ(outcome.hierarchy, "geometric");
    EXPECT_LT(outcome.work, 100);
  }
}

TEST(Auto, DampingBringsARoughSurfaceDownInAFewSteps) {
  const auto problem = make_problem("surface", {100});
  std::mt19937 random(1);
  std::vector<double> start(problem->unknowns());
  for (double &value : start) value = std::uniform_real_distribution<double>(-1, 1)(random);
  const Outcome outcome = solved(*problem, kFinest, {}, start);
  EXPECT_NEAR(outcome.f, 1.08966876448, 1e-10);
  EXPECT_LE(outcome.iterations, 25);
}

TEST(Auto, ASingularHessianDoesNotCarryXAway) {
  for (const auto &[name, size] : {std::pair{"floating", 2}, {"floating", 40}, {"periodic", 70}}) {
    for (const double value : solved(*make_problem(name, {size}), kFromGradient, {"solution_rtol=1e-11"}).x) {
      ASSERT_LT(std::abs(value), 10) << name;
    }
  }
}

TEST(Start, CoarseLevelsSaveWorkAndCubicsSaveMore) {
  const auto problem = make_problem("bratu", {127});
  const std::string tolerance = "gradient_rtol=1e-8";
  const Outcome cubic = solved(*problem, {}, {tolerance});
  EXPECT_LT(cubic.work, solved(*problem, {}, {tolerance, "start=given"}).work);
  const auto first_gradient = [&](const std::string &order) {
    const Binding binding(*problem, {});
    Solver solver(binding, {"max_iterations=1", "start_interpolation=" + order});
    std::vector<double> x(problem->unknowns());
    EXPECT_EQ(solver.minimize(x), MLOPT_STOP_ITERATIONS);
    return solver.statistic("gradient_norm");
  };
  EXPECT_LT(10 * first_gradient("cubic"), first_gradient("linear"));
}

TEST(Start, AWarmStartIsKept) {
  const auto problem = make_problem("surface", {100});
  const Outcome again = solved(*problem, {}, {}, solved(*problem).x);
  EXPECT_EQ(again.start, "given");
  EXPECT_LE(again.iterations, 2);
}

TEST(Start, CoarseToFineNeedsCoarseEvaluation) {
  const auto problem = make_problem("bratu", {20});
  const Binding binding(*problem, kFinest);
  const Solver solver(binding, {"start=coarse_to_fine"});
  std::vector<double> x(problem->unknowns());
  EXPECT_EQ(mlopt_minimize(solver.get(), x.data()), MLOPT_ERROR_UNSUPPORTED);
}

}  // namespace
}  // namespace mlopt::gallery
