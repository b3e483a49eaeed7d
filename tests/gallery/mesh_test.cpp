// The problems on an unstructured mesh.
#include <gtest/gtest.h>

#include <cmath>
#include <numbers>

#include "gallery/catalog.hpp"
#include "gallery/meshes/ring_mesh.hpp"
#include "gallery/meshes/triangulation.hpp"
#include "gallery/solver.hpp"

namespace mlopt::gallery {
namespace {

struct Solution {
  std::vector<double> x;
  double work;
  std::string hierarchy;
};

Solution solved(const char *name, int64_t size, const std::vector<std::string> &options,
                const Supply &supply = {}) {
  const auto problem = make_problem(name, {size});
  const Binding binding(*problem, supply);
  Solver solver(binding, options);
  std::vector<double> x(problem->unknowns());
  EXPECT_EQ(solver.minimize(x), MLOPT_SUCCESS) << mlopt_last_error();
  return {x, solver.statistic("work"), solver.text_statistic("coarsening")};
}

// The image of a disc of radius r under w + w^6 / 10 has the area pi (r^2 + 6 r^12 / 100).
TEST(FlowerMesh, TrianglesTileTheDomain) {
  for (const int64_t size : {1, 9, 30, 200}) {
    const RingMesh mesh = flower_mesh(size, false);
    double total = 0;
    for (const Triangle &triangle : mesh.triangles) {
      ASSERT_GT(signed_area(mesh, triangle), 0);
      total += signed_area(mesh, triangle);
    }
    EXPECT_NEAR(total, std::numbers::pi * (1.06 - 0.09), 5 / std::pow(size, 2));
  }
}

TEST(FlowerMesh, InterpolationReproducesLinearFunctions) {
  const RingMesh fine = flower_mesh(40, false);
  const RingMesh coarse = flower_mesh(20, false);
  const SparseRows p = interpolation(coarse, std::ssize(coarse.points), fine, fine.unknown_nodes());
  for (int64_t i = 0; i < fine.unknown_nodes(); ++i) {
    double value = 0;
    for (int64_t k = p.row_start[i]; k < p.row_start[i + 1]; ++k)
      value += p.values[k] * (5 + coarse.points[p.columns[k]][0] + 2 * coarse.points[p.columns[k]][1]);
    ASSERT_NEAR(value, 5 + fine.points[i][0] + 2 * fine.points[i][1], 1e-12);
  }
}

TEST(Flower, EveryMethodFindsTheMinimizerOfTheDirectOne) {
  constexpr int64_t kSize = 36;
  const std::vector<double> expected = solved("flower-algebraic", kSize, {"method=newton", "subproblem=ms"}).x;
  const std::vector<std::vector<std::string>> methods{{"method=auto"},
                                                      {"method=rmtr"},
                                                      {"method=lbfgs"},
                                                      {"method=newton", "subproblem=tcg"},
                                                      {"method=newton", "subproblem=gltr"},
                                                      {"method=newton", "subproblem=mms"}};
  for (const char *name : {"flower", "flower-algebraic"}) {
    for (const std::vector<std::string> &options : methods) {
      for (const Hessian hessian : {Hessian::kEntries, Hessian::kGradient}) {
        SCOPED_TRACE(name + (" " + options.back()));
        const std::vector<double> x = solved(name, kSize, options, {.hessian = hessian}).x;
        double error = 0;
        for (std::size_t i = 0; i < x.size(); ++i) error = std::max(error, std::abs(x[i] - expected[i]));
        EXPECT_LE(error, 3e-6);  // the largest entry is about 1.6
      }
    }
  }
}

TEST(Flower, WorkHardlyGrowsWithTheMesh) {
  for (const auto &[name, hierarchy] :
       {std::pair{"flower", "given"}, {"flower-algebraic", "algebraic"}, {"flower-elasticity", "algebraic"}}) {
    const Solution coarse = solved(name, 40, {});
    const Solution fine = solved(name, 160, {});
    EXPECT_EQ(fine.hierarchy, hierarchy);
    EXPECT_LE(fine.work, 1.6 * coarse.work) << name;
  }
}

}  // namespace
}  // namespace mlopt::gallery
