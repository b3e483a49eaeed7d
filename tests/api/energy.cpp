#include "api/energy.hpp"

#include <cstdlib>

namespace api_test {

std::array<int64_t, 5> Energy::Level::neighbours(int64_t i) const {
  const int64_t column = i % nx;
  return {i, column > 0 ? i - 1 : -1, column + 1 < nx ? i + 1 : -1, i >= nx ? i - nx : -1,
          i + nx < nx * ny ? i + nx : -1};
}

double Energy::Level::laplacian(const double *v, int64_t i) const {
  double sum = 5 * v[i];
  for (const int64_t j : neighbours(i)) sum -= j >= 0 ? v[j] : 0;
  return sum;
}

Energy::Energy(const Supply &supply) : supply_(supply) {
  std::array<int64_t, 2> shape{supply.nx, supply.ny};
  EXPECT_OK(supply.grid ? mlopt_problem_create_grid(2, shape.data(), 1, problem_.out())
                        : mlopt_problem_create(size(), problem_.out()));
  add_level(supply.nx, supply.ny);
  int count = 0;
  EXPECT_OK(mlopt_problem_level_count(problem_, &count));
  for (int level = 1; level < count && supply.coarse; ++level) {
    EXPECT_OK(mlopt_problem_level_shape(problem_, level, shape.data()));
    add_level(shape[0], shape[1]);
  }
  EXPECT_OK(mlopt_problem_set_coarse_evaluation(problem_, supply.coarse));
  if (supply.bounds) {
    EXPECT_OK(mlopt_problem_set_bounds(problem_, nullptr, upper_.data()));
  }
  declare_structure();
  set_callbacks();
}

void Energy::add_level(int64_t nx, int64_t ny) {
  constexpr double kCeiling = 0.8;
  Level level{nx, ny, Values(nx * ny), Values(nx * ny)};
  Values push(nx * ny);
  for (int64_t i = 0; i < nx * ny; ++i) {
    const int64_t row = i / nx;
    const double s = static_cast<double>(i % nx + 1) / static_cast<double>(nx + 1);
    const double t = static_cast<double>(row + 1) / static_cast<double>(ny + 1);
    const double height = 16 * s * (1 - s) * t * (1 - t) * (0.7 + 0.6 * s);
    level.exact[i] = supply_.bounds ? std::min(height, kCeiling) : height;
    push[i] = height > level.exact[i] ? -10 * level.area() : 0;
  }
  for (int64_t i = 0; i < nx * ny; ++i) {
    level.load[i] = level.laplacian(level.exact.data(), i) + level.area() * std::exp(level.exact[i]) - push[i];
  }
  if (levels_.empty()) {
    upper_.assign(nx * ny, supply_.bounds ? kCeiling : kInf);
    multipliers_ = push;
  }
  levels_.push_back(level);
}

void Energy::declare_structure() {
  if (supply_.grid) {
    const std::array<int, 10> star{0, 0, -1, 0, 1, 0, 0, -1, 0, 1};
    EXPECT_OK(mlopt_problem_set_stencil(problem_, supply_.source == Source::kEntries ? 5 : 0, star.data()));
    return;
  }
  std::vector<int64_t> row_start{0};
  std::vector<int64_t> columns;
  for (int64_t i = 0; i < size(); ++i) {
    for (const int64_t j : levels_[0].neighbours(i)) columns.push_back(j >= 0 ? j : i);
    row_start.push_back(static_cast<int64_t>(columns.size()));
  }
  EXPECT_OK(mlopt_problem_set_sparsity(problem_, 0, row_start.data(), columns.data()));
}

void Energy::set_callbacks() {
  const auto both = [](int level, int64_t n, const double *x, double *f, double *g, void *user) {
    auto &self = *static_cast<Energy *>(user);
    *f = self.evaluate(level, x, g);
    return self.finish({Call::kBoth, level, x, f, g, n});
  };
  const auto objective = [](int level, int64_t /*n*/, const double *x, double *f, void *user) {
    auto &self = *static_cast<Energy *>(user);
    *f = self.evaluate(level, x, nullptr);
    return self.finish({Call::kObjective, level, x, f, nullptr, 0});
  };
  const auto gradient = [](int level, int64_t n, const double *x, double *g, void *user) {
    auto &self = *static_cast<Energy *>(user);
    self.evaluate(level, x, g);
    return self.finish({Call::kGradient, level, x, nullptr, g, n});
  };
  const auto product = [](int level, int64_t n, const double *x, const double *v, double *hv, void *user) {
    auto &self = *static_cast<Energy *>(user);
    const Level &grid = self.levels_[level];
    for (int64_t i = 0; i < n; ++i) {
      hv[i] = self.scale / self.unit / self.unit *
              (grid.laplacian(v, i) + grid.area() * std::exp(x[i] / self.unit) * v[i]);
    }
    return self.finish({Call::kProduct, level, x, nullptr, hv, n});
  };
  const auto entries = [](int level, int64_t n, const double *x, double *values, void *user) {
    auto &self = *static_cast<Energy *>(user);
    const Level &grid = self.levels_[level];
    const double factor = self.scale / self.unit / self.unit;
    for (int64_t i = 0; i < n; ++i) {
      values[5 * i] = factor * (4 + grid.area() * std::exp(x[i] / self.unit));
      for (int k = 1; k < 5; ++k) values[5 * i + k] = grid.neighbours(i)[k] >= 0 ? -factor : 0;
    }
    return self.finish({Call::kEntries, level, x, nullptr, values, 5 * n});
  };
  EXPECT_OK(mlopt_problem_set_objective_gradient(problem_, supply_.together ? +both : nullptr, this));
  EXPECT_OK(mlopt_problem_set_objective(problem_, supply_.together ? nullptr : +objective, this));
  EXPECT_OK(mlopt_problem_set_gradient(problem_, supply_.together ? nullptr : +gradient, this));
  EXPECT_OK(
      mlopt_problem_set_hessian_vector(problem_, supply_.source == Source::kProducts ? +product : nullptr, this));
  EXPECT_OK(mlopt_problem_set_hessian(problem_, supply_.source == Source::kEntries ? +entries : nullptr, this));
}

double Energy::evaluate(int level, const double *x, double *g) const {
  const Level &grid = levels_[level];
  double sum = 0;
  for (int64_t i = 0; i < grid.nx * grid.ny; ++i) {
    const double u = x[i] / unit;
    const double stiffness = grid.laplacian(x, i) / unit;
    const double source = grid.area() * std::exp(u);
    sum += u * (stiffness / 2 - grid.load[i]) + source;
    if (g != nullptr) g[i] = scale / unit * (stiffness + source - grid.load[i]);
  }
  return shift + scale * sum;
}

int Energy::finish(const Call &call) {
  ++calls;
  if (supply_.bounds && call.level == 0 && *std::max_element(call.x, call.x + size()) > upper_[0]) {
    ++calls_out_of_bounds;
  }
  return hook ? hook(call) : 0;
}

Values Energy::random_point(double size, unsigned seed) const {
  Values x = zeros();
  for (double &entry : x) entry = size * (2.0 * rand_r(&seed) / RAND_MAX - 1);
  return x;
}

Values Energy::solution() const {
  Values x = levels_[0].exact;
  for (double &entry : x) entry *= unit;
  return x;
}

std::string describe(const Supply &supply) {
  const std::array<std::string, 3> sources{"gradient", "products", "entries"};
  return sources[static_cast<int>(supply.source)] + " " + std::to_string(supply.nx) + "x" +
         std::to_string(supply.ny) + (supply.together ? "" : " apart") + (supply.grid ? "" : " sparse") +
         (supply.coarse ? " coarse" : "") + (supply.bounds ? " bounds" : "");
}

}  // namespace api_test
