// rmtr and newton through the public interface: each option, bounds, and the published counts.
#include <gtest/gtest.h>

#include <cmath>

#include "gallery/catalog.hpp"
#include "gallery/solver.hpp"

namespace mlopt::gallery {
namespace {

using Words = std::vector<std::string>;

struct Case {
  std::string name;
  int64_t size;
  double optimum;  // from Newton's method with a direct solver
  bool rough_start = false;
  Supply supply = {};
};

const Case kPoisson{"poisson2d", 31, -1.12105662535};
const Case kSurface{"surface", 31, 1.08970679885};
const Case kRoughSurface{"surface", 31, 1.08970679885, true};

// Solves a case with rmtr from the given start, unless the options say otherwise, and checks the optimum.
class Solved {
 public:
  Solved(const Case &which, const Words &options)
      : problem_(make_problem(which.name, {which.size})),
        binding_(*problem_, which.supply),
        solver_(binding_, {"method=rmtr", "start=given", "curvature_check=off", "gradient_atol=1e-9"}) {
    for (const std::string &option : options) check(mlopt_solver_set_options(solver_.get(), option.c_str()));
    std::vector<double> x =
        which.rough_start ? problem_->random_start(1) : std::vector<double>(problem_->unknowns());
    const std::string label = which.name + " " + testing::PrintToString(options);
    EXPECT_EQ(solver_.minimize(x), MLOPT_SUCCESS) << label << mlopt_last_error();
    if (!std::isnan(which.optimum)) {
      EXPECT_NEAR(solver_.statistic("objective"), which.optimum, 1e-9 * std::abs(which.optimum)) << label;
    }
  }
  double operator()(const char *name) const { return solver_.statistic(name); }
  double operator()(const char *name, int level) const { return solver_.level_statistic(name, level); }
  std::string word(const char *name) const { return solver_.text_statistic(name); }

 private:
  std::unique_ptr<Problem> problem_;
  Binding binding_;
  Solver solver_;
};

TEST(Rmtr, RecursionFormsSetTheSmoothingOfEachCoarseVisit) {
  const Case fine{"poisson2d", 100, -1.1242578072};
  const auto per_visit = [&](Words options) {
    options.insert(options.end(), {"gradient_atol=0", "recursion_threshold=0", "initial_radius=1e6"});
    const Solved run(fine, options);
    return run("smoothing_sweeps", 1) / std::floor(run("iterations") / 2);
  };
  // A visit smooths before its first recursion and after each one.
  const double v = per_visit({"recursion=v"});
  EXPECT_NEAR(per_visit({"recursion=w"}) - v, 1, 0.5);
  EXPECT_NEAR(per_visit({"recursion=wq"}) - v, 2, 0.5);
  EXPECT_NEAR(per_visit({"recursion=wq", "recursion_count=4"}) - v, 3, 0.5);
  EXPECT_GT(per_visit({"recursion=free"}), v);
}

TEST(Rmtr, OnlyCoherentModelsEvaluateTheCoarseLevels) {
  const Solved galerkin(kSurface, {"coarse_model=galerkin"});
  const Solved first(kSurface, {"coarse_model=first_order"});
  const Solved second(kSurface, {"coarse_model=second_order"});
  EXPECT_EQ(galerkin("gradient_evaluations", 1), 0);
  EXPECT_GT(first("gradient_evaluations", 1), 0);
  EXPECT_GT(second("gradient_evaluations", 1), 0);
  // The second-order correction costs a product in each evaluation.
  EXPECT_GT(second("hessian_products", 1) / second("gradient_evaluations", 1),
            first("hessian_products", 1) / first("gradient_evaluations", 1) + 0.5);
}

TEST(Rmtr, CoherentModelsRefuseWhatTheyCannotDo) {
  EXPECT_THROW(Solved({"surface", 31, NAN, false, {.finest_only = true}}, {"coarse_model=first_order"}),
               std::runtime_error);
  EXPECT_NE(std::string(mlopt_last_error()).find("coarse_evaluation"), std::string::npos);
  EXPECT_THROW(Solved({"torsion", 31, NAN}, {"coarse_model=second_order"}), std::runtime_error);
  EXPECT_NE(std::string(mlopt_last_error()).find("bounds"), std::string::npos);
}

TEST(Rmtr, SmoothingOptionsChangeTheCyclesOfAStep) {
  const auto per_step = [](const Words &options) {
    const Solved run(kPoisson, options);
    return run("smoothing_sweeps") / std::ceil(run("iterations") / 2);
  };
  EXPECT_EQ(per_step({"recursion_threshold=0"}), 1);
  EXPECT_EQ(per_step({"recursion_threshold=0", "smoothing_sweeps=3"}), 3);
  // Only a shifted step that meets the boundary smooths again.
  EXPECT_EQ(per_step({"recursion_threshold=0", "initial_radius=1e-6", "smoothing=dogleg"}), 1);
  EXPECT_GT(per_step({"recursion_threshold=0", "initial_radius=1e-6", "smoothing=shifted"}), 1);
}

TEST(Rmtr, ARefusedRecursionGivesWayToTheChosenStep) {
  const Solved tcg(kPoisson, {"recursion_threshold=1", "refused_recursion=tcg"});
  const Solved smoothing(kPoisson, {"recursion_threshold=1", "refused_recursion=smoothing"});
  EXPECT_EQ(tcg("smoothing_sweeps", 1), 0);
  EXPECT_EQ(tcg("smoothing_sweeps"), std::ceil(tcg("iterations") / 2));
  EXPECT_EQ(smoothing("smoothing_sweeps"), smoothing("iterations"));
  EXPECT_LT(10 * tcg("iterations"), smoothing("iterations"));
}

TEST(TrustRegion, LineSearchBacktracksAndDoubles) {
  for (const char *method : {"method=rmtr", "method=newton"}) {
    EXPECT_GT(Solved(kRoughSurface, {method, "line_search=on"})("backtracks"), 0);
    EXPECT_EQ(Solved(kRoughSurface, {method, "line_search=off"})("backtracks"), 0);
    EXPECT_LT(Solved(kPoisson, {method, "initial_radius=1e-9", "line_search=on"})("iterations"),
              Solved(kPoisson, {method, "initial_radius=1e-9", "line_search=off"})("iterations"));
  }
}

TEST(Rmtr, HessianReuseSavesEvaluations) {
  const Solved never(kSurface, {"hessian_reuse=0"});
  EXPECT_EQ(never("hessian_evaluations"), never("iterations") - never("rejected_steps"));
  EXPECT_LT(2 * Solved(kSurface, {})("hessian_evaluations"), never("hessian_evaluations"));
  EXPECT_EQ(Solved(kPoisson, {})("hessian_evaluations"), 1);
}

TEST(Rmtr, EachConstantChangesThePathAndNotTheResult) {
  const double usual = Solved(kRoughSurface, {})("work");
  for (const char *option :
       {"accept_ratio=0.6", "expand_ratio=0.3", "radius_shrink_limit=0.7", "radius_keep_factor=0.5",
        "coarse_radius_rtol=0.9", "separate_radii=on", "initial_radius=1e-3"})
    EXPECT_NE(Solved(kRoughSurface, {option})("work"), usual) << option;
}

TEST(TrustRegion, TheBaselinesCostMoreThanTheFullMethod) {
  const Case rough{"poisson2d", 100, -1.1242578072, true};
  const Solved full(rough, {"start=coarse_to_fine"});
  const Solved refinement(rough, {"method=newton", "start=coarse_to_fine"});
  const Solved finest(rough, {"method=newton"});
  EXPECT_EQ(finest.word("subproblem"), "tcg");
  EXPECT_EQ(finest("levels"), 1);
  EXPECT_GT(refinement("gradient_evaluations", 1), 0);
  EXPECT_LT(3 * full("work"), refinement("work"));
  EXPECT_LT(refinement("hessian_products"), finest("hessian_products"));
}

TEST(TrustRegion, ReachesTheOptimaHoweverTheProblemIsSupplied) {
  const std::vector<Case> cases = {{"bratu", 31, 5.75763836435, true},     {"membrane", 31, -0.0631877741401, true},
                                   {"varcoef3d", 15, -0.000553368528813},  {"double-well", 31, 14.1496304891, true},
                                   {"contact", 31, -0.150777989865, true}, {"torsion", 50, -0.41808763202}};
  for (Case which : cases) {
    for (const Supply &supply : {Supply{}, Supply{.hessian = Hessian::kGradient}, Supply{.hide_grid = true}}) {
      which.supply = supply;
      for (const char *method : {"method=rmtr", "method=newton"})
        Solved(which, {method, "gradient_atol=0", "start=auto"});
    }
  }
}

TEST(Rmtr, ConvergesFromARoughSurface) {
  EXPECT_LT(Solved({"surface", 100, 1.08966876448, true}, {})("iterations"), 600);
}

TEST(Rmtr, LeavesLevelsThatConvergeBadly) {
  // No stencil is near this dense Hessian.
  const Solved run({"shallow-water", 15, NAN}, {"gradient_rtol=1e-2", "max_iterations=200"});
  EXPECT_GT(run("smoothing_sweeps"), 0);
  EXPECT_EQ(run.word("subproblem"), "tcg");
}

// Minimizes x'Ax/2 - sum(x) for A = (-1, 2, -1) and x <= ceiling, on levels with P(row, column) = weight(...).
using Weight = double (*)(int64_t row, int64_t column);
void expect_string_solved(const std::vector<int64_t> &sizes, Weight weight, double ceiling) {
  const auto rows_of = [](int64_t rows, int64_t columns, Weight entry) {
    SparseRows matrix;
    for (int64_t i = 0; i < rows; ++i) {
      for (int64_t j = 0; j < columns; ++j) {
        if (entry(i, j) == 0) continue;
        matrix.columns.push_back(j);
        matrix.values.push_back(entry(i, j));
      }
      matrix.row_start.push_back(static_cast<int64_t>(matrix.columns.size()));
    }
    return matrix;
  };
  const int64_t n = sizes.front();
  mlopt_problem *problem = nullptr;
  check(mlopt_problem_create(n, &problem));
  const SparseRows a =
      rows_of(n, n, [](int64_t i, int64_t j) { return i == j ? 2.0 : -1.0 * (std::abs(i - j) == 1); });
  std::vector<double> x(n, -1);
  check(mlopt_problem_set_quadratic(problem, a.row_start.data(), a.columns.data(), a.values.data(), x.data()));
  check(mlopt_problem_set_bounds(problem, nullptr, std::vector<double>(n, ceiling).data()));
  for (std::size_t level = 1; level < sizes.size(); ++level) {
    const SparseRows p = rows_of(sizes[level - 1], sizes[level], weight);
    check(mlopt_problem_add_level(problem, sizes[level], p.row_start.data(), p.columns.data(), p.values.data()));
  }
  mlopt_solver *solver = nullptr;
  check(mlopt_solver_create(problem, &solver));
  check(mlopt_solver_set_options(solver, "method=rmtr\nmax_iterations=2000"));
  EXPECT_EQ(mlopt_minimize(solver, x.data()), MLOPT_SUCCESS) << mlopt_last_error();
  mlopt_solver_destroy(solver);
  mlopt_problem_destroy(problem);

  // A parabola from each end, which a ceiling of 200 meets at the twentieth node.
  const double top = ceiling == 200 ? 20 : static_cast<double>(n + 1) / 2;
  for (int64_t i = 1; i <= n; ++i) {
    const double place = std::min<double>(top, std::min(i, n + 1 - i));
    ASSERT_NEAR(x[i - 1], place * (top - place / 2), 1e-6 * top * top) << i;
  }
}

TEST(Rmtr, ConvergesOnPoorProlongations) {
  std::vector<int64_t> slowly;
  for (int64_t n = 127; n > 97; --n) slowly.push_back(n);
  for (const double ceiling : {HUGE_VAL, 200.0}) {
    SCOPED_TRACE(ceiling);
    expect_string_solved(
        {127, 64, 32, 16}, [](int64_t i, int64_t j) { return 1e6 * (i / 2 == j); }, ceiling);
    expect_string_solved(
        {127, 64, 32}, [](int64_t i, int64_t j) { return 1.0 * (i / 4 == j / 2); }, ceiling);
    expect_string_solved(
        {127, 100, 70}, [](int64_t i, int64_t j) { return 1.0 * (i / 2 == j); }, ceiling);
    expect_string_solved(
        {127, 64}, [](int64_t i, int64_t j) { return (i % 2 - 0.5) * (i / 2 == j); }, ceiling);
    expect_string_solved(
        slowly, [](int64_t i, int64_t j) { return 0.5 * (i == j || i == j + 1); }, ceiling);
  }
}

// exp(u) - u + cos(v) in three unknowns, whose minimizers form lines, with f and x in the given units.
TEST(Newton, StopsOnALineOfMinimizersInAnyUnits) {
  struct Units {
    double f;
    double x;
  };
  const auto evaluate = [](int, int64_t, const double *x, double *f, double *g, void *user) {
    const Units &units = *static_cast<const Units *>(user);
    const double u = (x[0] + 0.3 * x[1] - x[2]) / units.x;
    const double v = (x[0] - x[1]) / units.x;
    *f = units.f * (std::exp(u) - u + std::cos(v));
    g[0] = (std::expm1(u) - std::sin(v)) * units.f / units.x;
    g[1] = (0.3 * std::expm1(u) + std::sin(v)) * units.f / units.x;
    g[2] = -std::expm1(u) * units.f / units.x;
    return 0;
  };
  for (Units units : {Units{1, 1}, Units{1e12, 1e-9}, Units{1e-12, 1e9}}) {
    SCOPED_TRACE(units.f);
    mlopt_problem *problem = nullptr;
    mlopt_solver *solver = nullptr;
    check(mlopt_problem_create(3, &problem));
    check(mlopt_problem_set_objective_gradient(problem, evaluate, &units));
    check(mlopt_solver_create(problem, &solver));
    check(mlopt_solver_set_options(solver, "method=newton\nsubproblem=ms\nmax_iterations=40"));
    std::array x{units.x, 2 * units.x, 0.1 * units.x};
    EXPECT_EQ(mlopt_minimize(solver, x.data()), MLOPT_SUCCESS) << mlopt_last_error();
    EXPECT_NEAR((x[0] + 0.3 * x[1] - x[2]) / units.x, 0, 1e-5);
    EXPECT_NEAR(std::cos((x[0] - x[1]) / units.x), -1, 1e-10);
    EXPECT_LT(std::abs(x[2] / units.x), 100);
    mlopt_solver_destroy(solver);
    mlopt_problem_destroy(problem);
  }
}

TEST(Rmtr, WorkWithBoundsGrowsLittleWithTheMesh) {
  const Words options = {"start=coarse_to_fine", "gradient_atol=0"};
  EXPECT_LT(Solved({"torsion", 255, -0.418478722239}, options)("work"),
            2 * Solved({"torsion", 50, -0.41808763202}, options)("work"));
  EXPECT_LT(Solved({"contact", 255, -0.150824489074}, options)("work"),
            2 * Solved({"contact", 31, -0.150777989865}, options)("work"));
}

TEST(Rmtr, NeedsNoMoreCyclesThanTheReportPrints) {
  const auto cycles = [](const Case &which, const char *tolerance) {
    return Solved(which, {"start=coarse_to_fine", "gradient_norm=maximum", tolerance})("smoothing_sweeps");
  };
  EXPECT_LE(cycles({"poisson2d", 255, -1.1245603283, true}, "gradient_atol=5e-9"), 7);
  EXPECT_LE(cycles({"surface", 255, 1.08966515076, true}, "gradient_atol=5e-9"), 27);
  EXPECT_LE(cycles({"varcoef3d", 31, NAN, true}, "gradient_atol=3.125e-9"), 13);  // 1e-7 h
}

}  // namespace
}  // namespace mlopt::gallery
