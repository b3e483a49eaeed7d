// method=lbfgs through the C interface, and the inverse problems that it is meant for.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>
#include <set>

#include "gallery/catalog.hpp"
#include "gallery/solver.hpp"

namespace mlopt::gallery {
namespace {

using Options = std::vector<std::string>;

constexpr std::array kForms = {"secant_pairs=auto", "secant_pairs=none", "secant_pairs=local"};

struct Solved {
  std::vector<double> x;
  double f;
  double evaluations;
  double restrictions;
};

Solved solve(const Problem &problem, Options options, const Supply &supply = {.finest_only = true},
             bool from_random = false) {
  const Binding binding(problem, supply);
  options.insert(options.begin(), "method=lbfgs");
  Solver solver(binding, options);
  std::vector<double> x = from_random ? problem.random_start(1) : std::vector<double>(problem.unknowns());
  EXPECT_EQ(solver.minimize(x), MLOPT_SUCCESS) << testing::PrintToString(options) << mlopt_last_error();
  return {x, solver.statistic("objective"), solver.statistic("objective_evaluations"),
          solver.statistic("restrictions")};
}

Solved solve_to_gradient(const std::string &name, int64_t size, Options options = {}) {
  options.insert(options.end(), {"gradient_rtol=1e-7", "curvature_check=off"});
  return solve(*make_problem(name, {size}), options);
}

double distance(const std::vector<double> &a, const std::vector<double> &b) {
  double largest = 0;
  for (size_t i = 0; i < a.size(); ++i) largest = std::max(largest, std::abs(a[i] - b[i]));
  return largest;
}

TEST(Lbfgs, EveryOptionValueTakesItsOwnPathToTheMinimum) {
  const std::vector<Options> variants = {{},
                                         {"lbfgs_memory=3"},
                                         {"secant_levels=2"},
                                         {"secant_pairs=none"},
                                         {"secant_pairs=full"},
                                         {"secant_pairs=memoryless"},
                                         {"secant_pairs=local"},
                                         {"secant_pairs=local", "lbfgs_initial_matrix=multilevel"},
                                         {"secant_pairs=local", "secant_order=coarse_first"},
                                         {"secant_pairs=local", "secant_collinearity=0.9"},
                                         {"secant_pairs=local", "secant_curvature=0.5"},
                                         {"secant_pairs=local", "secant_levels=2"},
                                         {"secant_pairs=local", "secant_equation=rayleigh"},
                                         {"secant_pairs=local", "secant_equation=harmonic"},
                                         {"secant_pairs=local", "secant_equation=mixed_rayleigh"},
                                         {"secant_pairs=local", "secant_equation=mixed_harmonic"}};
  std::set<std::vector<double>> ends;
  for (const Options &options : variants) {
    const Solved solved = solve_to_gradient("bratu", 31, options);
    EXPECT_NEAR(solved.f, 5.75763836435, 1e-10);
    EXPECT_TRUE(ends.insert(solved.x).second) << testing::PrintToString(options);
  }
}

TEST(Lbfgs, ThePlainFormTouchesNoLevel) {
  const Solved plain = solve_to_gradient("surface", 31, {"secant_pairs=none"});
  EXPECT_EQ(plain.restrictions, 0);
  EXPECT_EQ(solve_to_gradient("surface", 31, {"lbfgs_initial_matrix=scalar"}).x, plain.x);
  EXPECT_EQ(solve_to_gradient("surface", 31, {"secant_levels=1"}).x, plain.x);
}

TEST(Lbfgs, SmoothedPairsSaveEvaluations) {
  EXPECT_LT(solve_to_gradient("poisson2d", 63, {"secant_pairs=local"}).evaluations,
            0.6 * solve_to_gradient("poisson2d", 63, {"secant_pairs=none"}).evaluations);
}

TEST(Lbfgs, TheDefaultCountHardlyDependsOnTheMesh) {
  for (const char *name : {"poisson2d", "membrane", "neumann"})
    for (const int64_t size : {31, 64, 100, 255})
      EXPECT_LE(solve_to_gradient(name, size).evaluations, 36) << name << size;
}

TEST(Lbfgs, TheDefaultCostsLittleWhereLevelsCannotHelp) {
  for (const char *name : {"deblur", "heat", "shallow-water"}) {
    EXPECT_LE(solve_to_gradient(name, 15).evaluations,
              1.2 * solve_to_gradient(name, 15, {"secant_pairs=none"}).evaluations)
        << name;
  }
}

// The state obeys an equation of fourth order and the coefficient one of order zero.
TEST(Lbfgs, LocalScalesBalanceTwoFields) { EXPECT_LE(solve_to_gradient("nonconvex", 31).evaluations, 150); }

TEST(Lbfgs, GoesOnBelowTheRoundingOfF) {
  const auto problem = make_problem("surface", {31});
  for (const char *pairs : kForms)
    EXPECT_NEAR(solve(*problem, {pairs, "gradient_rtol=1e-12"}).f, 1.08970679885, 1e-10);
}

TEST(Lbfgs, MeetsTheDefaultToleranceFromAnyStart) {
  for (const char *name : {"surface", "membrane", "ignition"}) {
    const auto problem = make_problem(name, {40});
    const std::vector<double> exact = solve(*problem, {"gradient_rtol=1e-12"}).x;
    const double tolerance = 1e-6 * distance(exact, std::vector<double>(exact.size()));
    for (const char *pairs : {"secant_pairs=auto", "secant_pairs=none"}) {
      const Supply gradient{.hessian = Hessian::kGradient, .finest_only = true};
      EXPECT_LT(distance(solve(*problem, {pairs}, gradient, true).x, exact), tolerance) << name << pairs;
    }
  }
}

TEST(Lbfgs, TheCoarseToFineStartSavesEvaluations) {
  const auto problem = make_problem("surface", {127});
  const auto evaluations = [&](const char *start) {
    return solve(*problem, {start, "gradient_atol=1e-6", "curvature_check=off"}, {}).evaluations;
  };
  EXPECT_LT(evaluations("start=coarse_to_fine"), 0.7 * evaluations("start=given"));
}

// The sum of a function of each unknown and its index, on a line of 50 nodes, times `scale`.
class Separable : public Problem {
 public:
  using Term = double (*)(double x, double index, double &slope);
  explicit Separable(Term term, double scale = 1)
      : Problem(make_problem("neumann", {50})->setting()), term_(term), scale_(scale) {}

  double evaluate(const double *x, double *g) const override {
    double f = 0;
    for (int64_t i = 0; i < unknowns(); ++i) {
      double slope = 0;
      f += term_(x[i], static_cast<double>(i), slope);
      if (g != nullptr) g[i] = scale_ * slope;
    }
    return scale_ * f;
  }

  // Returns the status, and leaves the iterations taken and the largest distance of an unknown from its index.
  int minimize(const char *pairs, double start) {
    const Binding binding(*this, {.hessian = Hessian::kGradient, .finest_only = true});
    Solver solver(binding, {"method=lbfgs", pairs});
    std::vector<double> x(unknowns(), start);
    const int status = solver.minimize(x);
    iterations = solver.statistic("iterations");
    error = 0;
    for (size_t i = 0; i < x.size(); ++i) error = std::max(error, std::abs(x[i] - static_cast<double>(i)));
    return status;
  }

  double iterations = 0;
  double error = 0;

 private:
  Term term_;
  double scale_;
};

// Huber's function is linear away from its minimum, so that the gradient does not change there.
TEST(Lbfgs, CrossesFlatSlopesAtAnyScaleOfF) {
  const auto huber = [](double x, double index, double &slope) {
    slope = std::clamp(x - index, -1.0, 1.0);
    return slope * (x - index - slope / 2);
  };
  for (const char *form : kForms) {
    for (const double scale : {1e-100, 1e-12, 1.0, 1e12, 1e100}) {
      for (const double start : {-1e6, 0.0, 1e-30}) {
        Separable problem(huber, scale);
        EXPECT_EQ(problem.minimize(form, start), MLOPT_SUCCESS) << form << " " << scale << " " << start;
        EXPECT_LT(problem.error, 49e-6);
      }
    }
  }
}

TEST(Lbfgs, StaysInsideTheDomain) {
  Separable problem([](double x, double index, double &slope) {
    slope = 1 - (index + 1) / (x + 1);
    return x - (index + 1) * std::log(x + 1);
  });
  for (const char *form : kForms) {
    EXPECT_EQ(problem.minimize(form, 1e3), MLOPT_SUCCESS) << form;
    EXPECT_LT(problem.error, 49e-6);
  }
}

TEST(Lbfgs, EndsQuicklyWithoutAMinimumOrWithAWrongGradient) {
  Separable linear([](double x, double /*index*/, double &slope) { return (slope = -1) * x; });
  Separable wrong([](double x, double index, double &slope) { return std::pow(slope = index - x, 2) / 2; });
  for (const char *form : kForms) {
    EXPECT_EQ(linear.minimize(form, 0), MLOPT_STOP_UNBOUNDED);
    EXPECT_EQ(wrong.minimize(form, 0), MLOPT_STOP_NO_PROGRESS);
    EXPECT_NE(std::string(mlopt_last_error()).find("gradient"), std::string::npos);
    EXPECT_LT(linear.iterations + wrong.iterations, 10);
  }
}

TEST(InverseProblems, NeumannIsTheMisfitOfTheFivePointSolution) {
  constexpr int kSize = 6;
  const auto problem = make_problem("neumann", {kSize});
  const std::vector<double> edge = problem->random_start(3);
  std::array<std::array<double, kSize + 2>, kSize + 2> u{};
  std::copy(edge.begin(), edge.end(), &u[0][1]);
  for (int sweep = 0; sweep < 300; ++sweep)
    for (int j = 1; j <= kSize; ++j)
      for (int i = 1; i <= kSize; ++i) u[j][i] = (u[j][i - 1] + u[j][i + 1] + u[j - 1][i] + u[j + 1][i]) / 4;
  const double h = std::numbers::pi / (kSize + 1);
  double f = 0;
  for (int i = 1; i <= kSize; ++i) {
    double misfit = (u[1][i] - u[0][i]) / h - std::sin(40 * i * h);
    for (int k = 1; k <= 15; ++k) misfit -= std::sin(k * i * h);
    f += h * misfit * misfit;
  }
  EXPECT_NEAR(problem->evaluate(edge.data(), nullptr), f, 1e-11);
}

TEST(InverseProblems, TheMinimizersRecoverWhatTheDataCameFrom) {
  const auto error = [](const std::unique_ptr<Problem> &problem) {
    return distance(solve(*problem, {}, {.finest_only = true}, true).x, problem->truth());
  };
  EXPECT_LT(error(make_problem("neumann", {100})), 2e-6);
  EXPECT_LT(error(make_problem("deblur", {15}, {{"weight", 0}})), 4e-6);
  EXPECT_LT(error(make_problem("heat", {15})), 4.1e-4);  // the noise reaches 4e-4
}

// The first guess is off by up to 1.04 m, of 50. The observations correct it where they are taken.
TEST(InverseProblems, ShallowWaterRecoversTheHeight) {
  const auto problem = make_problem("shallow-water", {15});
  const std::vector<double> truth = problem->truth();
  const std::vector<double> x = solve_to_gradient("shallow-water", 15).x;
  EXPECT_LT(distance(x, truth), 1.04);
  for (const int64_t j : {0, 5, 10}) EXPECT_NEAR(x[10 + 15 * j], truth[10 + 15 * j], 0.1);
}

}  // namespace
}  // namespace mlopt::gallery
