// Every problem's derivatives against differences, without the library.
#include <gtest/gtest.h>
#include <omp.h>

#include <cmath>
#include <numeric>

#include "gallery/catalog.hpp"
#include "gallery/without_grid.hpp"

namespace mlopt::gallery {
namespace {

using Values = std::vector<double>;

Values along(Values x, double step, const Values &direction) {
  for (size_t i = 0; i < x.size(); ++i) x[i] += step * direction[i];
  return x;
}

double dot(const Values &a, const Values &b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

double relative_distance(const Values &a, const Values &b) {
  const Values difference = along(a, -1, b);
  return std::sqrt(dot(difference, difference) / dot(b, b));
}

Values gradient(const Problem &problem, const Values &x) {
  Values g(x.size(), NAN);
  problem.evaluate(x.data(), g.data());
  return g;
}

Values product(const Problem &problem, const Values &x, const Values &v) {
  Values hv(x.size(), NAN);
  problem.hessian_vector(x.data(), v.data(), hv.data());
  return hv;
}

Values entries(const Problem &problem, const Values &x) {
  Values values(problem.entry_count(), NAN);
  problem.hessian(x.data(), values.data());
  return values;
}

Values product_of_entries(const Problem &problem, const Values &x, const Values &v) {
  if (problem.sparsity() == nullptr) return product_of_entries(*without_grid(problem), x, v);
  const SparseRows &pattern = *problem.sparsity();
  const Values values = entries(problem, x);
  Values hv(x.size());
  for (size_t row = 0; row < x.size(); ++row) {
    for (int64_t k = pattern.row_start[row]; k < pattern.row_start[row + 1]; ++k) {
      hv[row] += values[k] * v[pattern.columns[k]];
    }
  }
  return hv;
}

void expect_consistent_derivatives(const Problem &problem) {
  SCOPED_TRACE(std::string(problem.definition().name) + " with " + std::to_string(problem.unknowns()) +
               " unknowns");
  constexpr double kStep = 1e-6;
  const Values x = problem.random_start(1);
  const Values v = along(uniform_numbers(problem.unknowns(), 2), -1, uniform_numbers(problem.unknowns(), 3));
  const Values ahead = along(x, kStep, v);
  const Values behind = along(x, -kStep, v);

  Values g(x.size(), NAN);
  const double f = problem.evaluate(x.data(), g.data());
  EXPECT_EQ(problem.evaluate(x.data(), nullptr), f);
  const double slope =
      (problem.evaluate(ahead.data(), nullptr) - problem.evaluate(behind.data(), nullptr)) / (2 * kStep);
  EXPECT_NEAR(dot(g, v), slope, 1e-6 * std::abs(slope) + 1e-8 * std::abs(f));
  if (problem.definition().hessian == Hessian::kGradient) return;

  const Values hv = product(problem, x, v);
  const Values change = along(gradient(problem, ahead), -1, gradient(problem, behind));
  EXPECT_LT(relative_distance(change, along(Values(x.size()), 2 * kStep, hv)), 1e-6);
  if (problem.definition().hessian == Hessian::kProduct) return;
  EXPECT_LT(relative_distance(product_of_entries(problem, x, v), hv), 1e-12);
}

TEST(GalleryDerivatives, AgreeWithDifferences) {
  for (const Definition &definition : catalog()) {
    expect_consistent_derivatives(*make_problem(definition.name, {std::min<int64_t>(definition.default_size, 7)}));
  }
}

TEST(GalleryDerivatives, AgreeOnOblongAndTinyGrids) {
  for (const Definition &definition : catalog()) {
    if (definition.dims < 2) continue;
    for (Size size : {Size{21, 6, 4}, Size{1, 5, 2}, Size{2, 1, 1}}) {
      size.resize(definition.dims);
      expect_consistent_derivatives(*make_problem(definition.name, size));
    }
  }
}

// The benchmarks rely on this when they give each MPI rank some of the slices.
TEST(GalleryKernels, GiveTheSameBitsOnAnyNumberOfThreads) {
  const int threads = omp_get_max_threads();
  for (const char *name : {"poisson3d", "surface", "bratu", "periodic", "ignition", "convection3d", "elasticity"}) {
    SCOPED_TRACE(name);
    const auto problem = make_problem(name, {find_definition(name).dims == 2 ? 550 : 67});
    const Values x = problem->random_start(1);
    const Values v = problem->random_start(2);
    const auto results = [&](int count) {
      omp_set_num_threads(count);
      return std::vector<Values>{{problem->evaluate(x.data(), nullptr)},
                                 gradient(*problem, x),
                                 product(*problem, x, v),
                                 entries(*problem, x)};
    };
    EXPECT_TRUE(results(1) == results(3));
  }
  omp_set_num_threads(threads);
}

}  // namespace
}  // namespace mlopt::gallery
