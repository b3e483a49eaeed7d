// Quadratic models behind the C interface, and their exact answers from a dense eigendecomposition.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <numeric>
#include <random>
#include <string>

#include "linalg/lapack.hpp"
#include "mlopt.h"
#include "support/matrices.hpp"

namespace mlopt::test {

using Values = std::vector<double>;

inline double inner(const Values &a, const Values &b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

inline Values random_values(std::size_t n, std::mt19937_64 &generator) {
  Values values(n);
  for (double &value : values) value = static_cast<double>(generator() >> 11U) * 0x1p-52 - 1;
  return values;
}

// A five-point matrix on an nx by ny grid with this diagonal, and `coupling` elsewhere.
inline Csr star(Index nx, Index ny, double coupling, const std::function<double(Index, Index)> &diagonal) {
  std::vector<Triplet> triplets;
  for (Index i = 0; i < nx * ny; ++i) {
    triplets.push_back({i, i, diagonal(i % nx, i / nx)});
    for (const Index j : {i % nx > 0 ? i - 1 : -1, i - nx})
      if (j >= 0) triplets.insert(triplets.end(), {{i, j, coupling}, {j, i, coupling}});
  }
  return csr_from_triplets(nx * ny, nx * ny, std::move(triplets));
}

// The least model value, as the greatest value of the dual function, whose slope bisection brings to zero.
inline double optimal_value(const std::vector<SmallEigenpair> &spectrum, const Values &g, double radius) {
  Values components;
  components.reserve(spectrum.size());
  for (const SmallEigenpair &pair : spectrum) components.push_back(inner(pair.vector, g));
  const double pole = std::max(0.0, -spectrum[0].value);
  const auto sum = [&](double beyond_pole, int power) {
    double total = 0;
    for (std::size_t k = 0; k < g.size(); ++k) {
      const double entry = components[k] / (spectrum[k].value + pole + beyond_pole);
      total += entry * (power == 2 ? entry : components[k]);
    }
    return total;
  };
  double high = std::max(std::sqrt(inner(g, g)) / radius, 1e-200), low = 1e-40 * high;
  for (int halving = 0; halving < 70; ++halving) {
    const double middle = std::sqrt(low) * std::sqrt(high);
    (sum(middle, 2) > radius * radius ? low : high) = middle;
  }
  return -(sum(high, 1) + (pole + high) * radius * radius) / 2;
}

// f(x) = g'x + x'Hx/2 + quartic * sum(x^4)/4.
class Quadratic {
 public:
  enum class Given { kMatrix, kProducts, kGradient };
  struct Form {
    Index nx = 0;  // the length of a grid line, or 0 for no grid
    Given given = Given::kMatrix;
    double quartic = 0;
    bool user_levels = false;  // hide the grid, and pass its prolongations
  };

  Quadratic(Csr hessian, Values g, Form form) : hessian_(std::move(hessian)), g_(std::move(g)), form_(form) {
    const std::array<int64_t, 2> shape{form.nx, size() / std::max<Index>(form.nx, 1)};
    check(form.nx > 0 && !form.user_levels ? mlopt_problem_create_grid(2, shape.data(), 1, &problem_)
                                           : mlopt_problem_create(size(), &problem_));
    for (auto [nx, ny] = shape; form.user_levels && nx * ny > 30; nx /= 2, ny /= 2) {
      const Csr prolongation = linear_prolongation(nx, ny);
      const std::vector<int64_t> columns(prolongation.columns.begin(), prolongation.columns.end());
      check(mlopt_problem_add_level(problem_, prolongation.column_count, prolongation.row_start.data(),
                                    columns.data(), prolongation.values.data()));
    }
    const std::vector<int64_t> columns(hessian_.columns.begin(), hessian_.columns.end());
    if (form.given == Given::kMatrix) {
      check(mlopt_problem_set_quadratic(problem_, hessian_.row_start.data(), columns.data(), hessian_.values.data(),
                                        g_.data()));
    } else {
      check(mlopt_problem_set_objective_gradient(problem_, evaluate, this));
      if (form.given == Given::kProducts) check(mlopt_problem_set_hessian_vector(problem_, multiply, this));
    }
  }
  Quadratic(const Quadratic &) = delete;
  Quadratic &operator=(const Quadratic &) = delete;
  ~Quadratic() {
    mlopt_solver_destroy(solver_);
    mlopt_problem_destroy(problem_);
  }

  Index size() const { return hessian_.row_count; }
  mlopt_problem *problem() const { return problem_; }

  // A fresh solver. The options are separated by spaces.
  mlopt_solver *solver(std::string options) {
    mlopt_solver_destroy(solver_);
    check(mlopt_solver_create(problem_, &solver_));
    std::replace(options.begin(), options.end(), ' ', '\n');
    check(mlopt_solver_set_options(solver_, options.c_str()));
    return solver_;
  }
  double statistic(const char *name) const {
    double value = 0;
    check(mlopt_solver_get_statistic(solver_, name, &value));
    return value;
  }
  std::string word(const char *name) const {
    const char *value = "";
    check(mlopt_solver_get_text_statistic(solver_, name, &value));
    return value;
  }

  Values product(const double *x) const {
    Values y(size());
    for (Index i = 0; i < size(); ++i)
      for (Index k = hessian_.row_start[i]; k < hessian_.row_start[i + 1]; ++k)
        y[i] += hessian_.values[k] * x[hessian_.columns[k]];
    return y;
  }
  double model(const Values &s) const { return inner(g_, s) + inner(s, product(s.data())) / 2; }

  // The model value of the step, which must lie in the region.
  double step_value(const std::string &options, double radius) {
    Values s(size(), kNotANumber);
    check(mlopt_trust_region_step(solver(options), nullptr, radius, s.data()));
    const double value = model(s);
    for (double &entry : s) entry /= radius;
    EXPECT_LE(inner(s, s), 1 + 1e-13);
    return value;
  }

  static void check(int status) { EXPECT_EQ(status, MLOPT_SUCCESS) << mlopt_last_error(); }

 private:
  static int evaluate(int /*level*/, int64_t n, const double *x, double *f, double *g, void *user) {
    const auto &self = *static_cast<const Quadratic *>(user);
    const Values product = self.product(x);
    *f = 0;
    for (Index i = 0; i < n; ++i) {
      const double cubic = self.form_.quartic * x[i] * x[i] * x[i];
      g[i] = self.g_[i] + product[i] + cubic;
      *f += x[i] * (self.g_[i] + product[i] / 2 + cubic / 4);
    }
    return 0;
  }
  static int multiply(int /*level*/, int64_t n, const double *x, const double *v, double *hv, void *user) {
    const auto &self = *static_cast<const Quadratic *>(user);
    const Values product = self.product(v);
    for (Index i = 0; i < n; ++i) hv[i] = product[i] + 3 * self.form_.quartic * x[i] * x[i] * v[i];
    return 0;
  }

  Csr hessian_;
  Values g_;
  Form form_;
  mlopt_problem *problem_ = nullptr;
  mlopt_solver *solver_ = nullptr;
};

// Matrices on a side by side grid, each of which defeats some shortcut.
inline std::vector<std::pair<std::string, Csr>> awkward_matrices(Index side) {
  const double lowest = 4 - 4 * std::cos(M_PI / static_cast<double>(side + 1));  // of the Laplacian
  const auto constant = [](double value) { return [value](Index, Index) { return value; }; };
  const auto at = [](Index x, Index y, Index i, Index j) { return x == i && y == j ? 1.0 : 0.0; };
  const auto on_edge = [side](Index i) { return i == 0 || i == side - 1 ? 1.0 : 0.0; };
  std::mt19937_64 generator(7);
  const Values noise = random_values(side * side, generator);
  const auto grid = [side](double coupling, const std::function<double(Index, Index)> &diagonal) {
    return star(side, side, coupling, diagonal);
  };
  return {
      {"convex", grid(-1, constant(4))},
      {"smooth", grid(-1, constant(4 - 6 * lowest))},
      {"barely indefinite", grid(-1, constant(4 - 1.001 * lowest))},
      {"oscillatory", grid(1, constant(4 - 3 * lowest))},
      {"concave", grid(1, constant(-4))},
      {"one node", grid(-1, [&](Index x, Index y) { return 4 - 5 * at(x, y, 4, 6); })},
      {"weak node", grid(-1, [&](Index x, Index y) { return 6 - 5.5 * at(x, y, 4, 6); })},
      {"twin nodes",
       grid(-1, [&](Index x, Index y) { return 4 - 30 * at(x, y, 3, 3) - 30.00001 * at(x, y, 8, 10); })},
      {"singular", grid(-1, [&](Index x, Index y) { return 4 - on_edge(x) - on_edge(y); })},
      {"disordered", grid(-1, [&](Index x, Index y) { return 4 + 3 * noise[x + side * y]; })},
      {"diagonal", grid(0, [&](Index x, Index y) { return static_cast<double>((x + 3 * y) % 5 - 1); })},
  };
}

}  // namespace mlopt::test
