// The gallery's problems solved with default options. The optimal values come from separate assemblies of the same
// discretizations, minimized by Newton's method with SciPy's direct solver or by PETSc TAO.
#include <gtest/gtest.h>

#include <cmath>

#include "gallery/catalog.hpp"
#include "gallery/solver.hpp"

namespace mlopt::gallery {
namespace {

struct Optimum {
  const char *name;
  int64_t size;
  double value;
  Parameters parameters = {};
};

std::vector<double> minimizer(const Problem &problem, const Supply &supply = {}) {
  const Binding binding(problem, supply);
  std::vector<double> x(problem.unknowns());
  try {
    EXPECT_EQ(Solver(binding).minimize(x), MLOPT_SUCCESS) << mlopt_last_error();
  } catch (const std::runtime_error &error) {
    ADD_FAILURE() << error.what();
  }
  return x;
}

void expect_optima(const std::vector<Optimum> &optima, const Supply &supply = {}) {
  for (const Optimum &optimum : optima) {
    SCOPED_TRACE(std::string(optimum.name) + " --size " + std::to_string(optimum.size));
    const auto problem = make_problem(optimum.name, {optimum.size}, optimum.parameters);
    const double f = problem->evaluate(minimizer(*problem, supply).data(), nullptr);
    EXPECT_NEAR(f, optimum.value, 1e-9 * std::abs(optimum.value));
  }
}

const std::vector<Optimum> kSmooth = {{"poisson2d", 31, -1.12105662535},     {"poisson2d", 100, -1.1242578072},
                                      {"poisson3d", 15, -0.630610319076},    {"poisson3d", 20, -0.636731735139},
                                      {"varcoef3d", 15, -0.000553368528813}, {"varcoef3d", 20, -0.000554290092149},
                                      {"surface", 31, 1.08970679885},        {"surface", 100, 1.08966876448},
                                      {"bratu", 31, 5.75763836435},          {"bratu", 100, 6.03999276893},
                                      {"membrane", 31, -0.0631877741401},    {"membrane", 100, -0.063514500893}};

const std::vector<Optimum> kHard = {{"ignition", 31, 0.00279361767608},
                                    {"jumps", 31, -0.54172344671},
                                    {"poisson2d", 50, -2.59101194521, {{"kx", 1e-3}}},
                                    {"poisson2d", 50, -2.59101194521, {{"ky", 1e-3}}},
                                    {"holes", 50, -0.200601197529},
                                    {"floating", 50, -0.819729066925},
                                    {"periodic", 50, -1.06641672709},
                                    {"elasticity", 31, -0.753050291835},
                                    {"elasticity3d", 8, -0.752463546036},
                                    {"double-well", 31, 14.1496304891}};

const std::vector<Optimum> kBounded = {{"contact", 31, -0.150777989865},
                                       {"contact", 100, -0.150820466604},
                                       {"torsion", 50, -0.41808763202},
                                       {"torsion", 100, -0.418391026664},
                                       {"holes-fixed", 50, -0.200601197529}};

constexpr Supply kGradientOnly = {.hessian = Hessian::kGradient, .finest_only = true};

TEST(GalleryOptima, SmoothFromEntries) { expect_optima(kSmooth); }
TEST(GalleryOptima, SmoothFromEntriesOnTheFinestLevel) { expect_optima(kSmooth, {.finest_only = true}); }
TEST(GalleryOptima, SmoothFromProducts) {
  expect_optima(kSmooth, {.hessian = Hessian::kProduct, .finest_only = true});
}
TEST(GalleryOptima, SmoothFromTheGradient) { expect_optima(kSmooth, kGradientOnly); }
TEST(GalleryOptima, HardFromEntries) { expect_optima(kHard); }
TEST(GalleryOptima, HardFromTheGradient) { expect_optima(kHard, kGradientOnly); }
TEST(GalleryOptima, HardWithoutTheGrid) { expect_optima(kHard, {.hide_grid = true}); }
TEST(GalleryOptima, BoundedFromEntries) { expect_optima(kBounded); }
TEST(GalleryOptima, BoundedFromTheGradient) { expect_optima(kBounded, kGradientOnly); }

TEST(GalleryOptima, OnFinerGrids) {
  expect_optima({{"poisson2d", 255, -1.1245603283},
                 {"surface", 255, 1.08966515076},
                 {"bratu", 255, 6.12076754003},
                 {"membrane", 255, -0.0635549887093},
                 {"ignition", 100, 0.00445431484269},
                 {"double-well", 100, 15.2113791741},
                 {"contact", 255, -0.150824489074},
                 {"torsion", 255, -0.418478722239}});
}

// f is zero at a root, so the value is the root's greatest entry.
TEST(GalleryOptima, LeastSquaresReachTheirRoots) {
  for (const Optimum &root : {Optimum{"convection3d", 7, 0.8559838293}, Optimum{"convection3d", 15, 0.8306033071},
                              Optimum{"bv3d", 7, 0.9654553106}, Optimum{"bv3d", 15, 0.979425341}}) {
    SCOPED_TRACE(std::string(root.name) + " --size " + std::to_string(root.size));
    const std::vector<double> x = minimizer(*make_problem(root.name, {root.size}));
    EXPECT_NEAR(*std::max_element(x.begin(), x.end()), root.value, 2e-6);
  }
}

TEST(GalleryOptima, NonconvexFindsTheFieldsOfItsData) {
  const auto problem = make_problem("nonconvex", {15});
  const std::vector<double> x = minimizer(*problem);
  EXPECT_NEAR(problem->evaluate(x.data(), nullptr), 8.58202368868e-12, 1e-14);
  const std::vector<double> truth = problem->truth();
  for (size_t i = 0; i < x.size(); ++i) ASSERT_NEAR(x[i], truth[i], 2e-5);
}

TEST(GalleryOptima, TwoWellsEndsInTheWellThatAScanFinds) {
  const auto problem = make_problem("two-wells");
  std::array<double, 2> best{};
  for (int i = -400; i <= 400; ++i) {
    for (int j = -100; j <= 100; ++j) {
      const std::array<double, 2> point = {0.01 * i, 0.01 * j};
      if (problem->evaluate(point.data(), nullptr) < problem->evaluate(best.data(), nullptr)) best = point;
    }
  }
  const std::vector<double> x = minimizer(*problem);
  EXPECT_NEAR(x[0], best[0], 0.01);
  EXPECT_NEAR(x[1], best[1], 0.01);
  EXPECT_LE(problem->evaluate(x.data(), nullptr), problem->evaluate(best.data(), nullptr));
}

double work(const char *name, int64_t size, const Parameters &parameters) {
  const auto problem = make_problem(name, {size}, parameters);
  const Binding binding(*problem);
  Solver solver(binding, {"gradient_rtol=1e-6"});
  std::vector<double> x(problem->unknowns());
  EXPECT_EQ(solver.minimize(x), MLOPT_SUCCESS) << mlopt_last_error();
  return solver.statistic("work");
}

// A single-level method's work would grow at least as fast as the size.
void expect_steady_work(const char *name, int64_t small, int64_t large, double growth,
                        const Parameters &parameters = {}) {
  SCOPED_TRACE(name);
  const double on_small = work(name, small, parameters);
  EXPECT_GT(on_small, 0);
  EXPECT_LE(work(name, large, parameters), growth * on_small);
}

TEST(GalleryWork, StaysLevelOnSmoothProblems) {
  for (const int64_t size : {250, 255}) {
    expect_steady_work("poisson2d", 63, size, 1.5);
    expect_steady_work("bratu", 63, size, 1.5);
  }
  expect_steady_work("poisson3d", 15, 40, 1.5);
}

TEST(GalleryWork, StaysLevelOnHardProblems) {
  for (const char *name : {"jumps", "holes", "floating", "periodic", "ignition"})
    expect_steady_work(name, 64, 200, 2);
  expect_steady_work("elasticity", 45, 140, 2);
  expect_steady_work("poisson2d", 64, 200, 2, {{"kx", 1e-3}});
  expect_steady_work("poisson2d", 64, 200, 2, {{"ky", 1e-3}});
}

TEST(GalleryWork, StaysLevelWithBounds) {
  for (const char *name : {"contact", "torsion", "holes-fixed"}) expect_steady_work(name, 64, 200, 2.5);
}

}  // namespace
}  // namespace mlopt::gallery
