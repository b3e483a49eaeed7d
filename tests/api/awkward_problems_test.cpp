// Awkward problems of the kinds that users bring, with default options and known answers.
#include <functional>
#include <numeric>

#include "api/handles.hpp"

namespace api_test {
namespace {

using Product = std::function<Values(const Values &)>;

constexpr int kSide = 30;
constexpr int kNodes = kSide * kSide;

double inner(const Values &x, const Values &y) { return std::inner_product(x.begin(), x.end(), y.begin(), 0.0); }

// The five-point Laplacian on each field.
Values laplacian(const Values &x, bool fixed_sides = true) {
  const int fields = static_cast<int>(x.size()) / kNodes;
  Values y(x.size());
  for (int k = 0; k < fields * kNodes; ++k) {
    const int i = k / fields % kSide;
    const int j = k / fields / kSide;
    const auto pull = [&](bool inside, int step) {
      return inside ? x[k] - x[k + step * fields] : fixed_sides ? x[k] : 0;
    };
    y[k] = pull(i > 0, -1) + pull(i + 1 < kSide, 1) + pull(j > 0, -kSide) + pull(j + 1 < kSide, kSide);
  }
  return y;
}

Values smooth_field(double size = 1) {
  Values x(kNodes);
  for (int j = 0; j < kSide; ++j) {
    for (int i = 0; i < kSide; ++i) x[i + kSide * j] = size * (2 + std::sin(0.2 * i + 0.1 * j));
  }
  return x;
}

// x'Ax/2 - b'x on the square, by callbacks.
struct Quadratic {
  Product product;
  Values load;
  Problem problem;

  Quadratic(Product matrix, Values b, bool on_grid = true)
      : product(std::move(matrix)),
        load(std::move(b)),
        problem(on_grid ? Problem({kSide, kSide}, static_cast<int>(load.size()) / kNodes)
                        : Problem(std::ssize(load))) {
    set_function(problem, *this);
  }
  double operator()(const double *at, double *g) const {
    const Values x(at, at + load.size());
    const Values image = product(x);
    for (std::size_t i = 0; i < x.size(); ++i) g[i] = image[i] - load[i];
    return inner(x, image) / 2 - inner(x, load);
  }
  void free_sides() const {
    for (int axis = 0; axis < 2; ++axis) {
      ASSERT_OK(mlopt_problem_set_boundary(problem, axis, MLOPT_BOUNDARY_FREE, MLOPT_BOUNDARY_FREE));
    }
  }
  void give_products() {
    const auto forward = [](int /*level*/, int64_t n, const double * /*x*/, const double *v, double *hv,
                            void *user) {
      std::copy_n(static_cast<Quadratic *>(user)->product(Values(v, v + n)).begin(), n, hv);
      return 0;
    };
    EXPECT_OK(mlopt_problem_set_hessian_vector(problem, forward, this));
  }
};

void expect_solved(const Product &product, const Values &exact, bool with_products, double start = 0) {
  Quadratic quadratic(product, product(exact));
  if (with_products) quadratic.give_products();
  const Solver solver(quadratic.problem, "max_iterations=30");
  Values x(exact.size(), start);
  EXPECT_OK(mlopt_minimize(solver, x.data()));
  EXPECT_LT(relative_error(x, exact), 1e-6);
  EXPECT_LT(solver.statistic("work"), 1000);
}

void expect_unbounded_under(double net_load, bool on_grid, bool with_products) {
  SCOPED_TRACE(testing::Message() << "net load " << net_load << ", grid " << on_grid << ", Hv " << with_products);
  Values load = smooth_field();
  const double mean = std::accumulate(load.begin(), load.end(), 0.0) / kNodes;
  for (double &value : load) value += net_load - mean;
  Quadratic quadratic([](const Values &x) { return laplacian(x, false); }, load, on_grid);
  if (with_products) quadratic.give_products();
  if (on_grid) quadratic.free_sides();
  for (const std::string &method : kMethods) {
    Values x(kNodes);
    const Solver solver(quadratic.problem, method + " max_evaluations=50000");
    EXPECT_ENDS(mlopt_minimize(solver, x.data()), MLOPT_STOP_UNBOUNDED, "unbounded below") << method;
  }
}

TEST(Awkward, ANetLoadOnAFreeBodyIsUnbounded) {
  for (const double net_load : {1.0, 1e-3, 1e-9}) {
    for (const bool on_grid : {true, false}) {
      for (const bool with_products : {false, true}) expect_unbounded_under(net_load, on_grid, with_products);
    }
  }
}

TEST(Awkward, ANetLoadThatADistantBoundStopsIsNotUnbounded) {
  Quadratic quadratic([](const Values &x) { return laplacian(x, false); }, smooth_field(1e-3), false);
  quadratic.give_products();
  Values x(kNodes);
  ASSERT_OK(mlopt_problem_set_bounds(quadratic.problem, nullptr, Values(kNodes, 1e10).data()));
  EXPECT_OK(mlopt_minimize(Solver(quadratic.problem), x.data()));
  EXPECT_LT(relative_error(x, Values(kNodes, 1e10)), 1e-6);

  x = Values(kNodes);
  ASSERT_OK(mlopt_problem_set_bounds(quadratic.problem, nullptr, Values(kNodes, 1e300).data()));
  EXPECT_ENDS(mlopt_minimize(Solver(quadratic.problem), x.data()), MLOPT_STOP_UNBOUNDED, "unbounded below");
}

// The product is either summed from differences, which a large offset leaves exact, or by rows like a stored
// matrix.
Values on_springs(const Values &x, double spring, bool by_rows) {
  Values y = laplacian(x, false);
  for (int k = 0; k < kNodes; ++k) {
    const auto at = [&](bool inside, int step) { return x[inside ? k + step : k]; };
    y[k] = !by_rows ? y[k] + spring * x[k]
                    : (4 + spring) * x[k] - at(k % kSide > 0, -1) - at(k % kSide + 1 < kSide, 1) -
                          at(k >= kSide, -kSide) - at(k + kSide < kNodes, kSide);
  }
  return y;
}

void expect_honest_on_springs(double spring, double offset, bool by_rows, bool on_grid) {
  const auto product = [=](const Values &x) { return on_springs(x, spring, by_rows); };
  Values exact = smooth_field();
  for (double &value : exact) value += offset;
  const Quadratic quadratic(product, product(exact), on_grid);
  if (on_grid) quadratic.free_sides();
  for (const std::string &method : on_grid ? kMethods : std::vector<std::string>{"method=lbfgs"}) {
    Values x(kNodes);
    const int status = mlopt_minimize(Solver(quadratic.problem, method + " max_evaluations=10000"), x.data());
    EXPECT_TRUE(status > 0 || (status == 0 && relative_error(x, exact) < 1e-6))
        << method << ", spring " << spring << ", offset " << offset << ": " << relative_error(x, exact);
  }
}

TEST(Awkward, WeakSpringsAreNotMistakenForNone) {
  for (const double spring : {1e-9, 1e-10, 3e-11, 1e-11}) {
    expect_honest_on_springs(spring, 1 / std::sqrt(spring), true, false);
    for (const double power : {0.0, 0.25, 0.5, 1.0})
      expect_honest_on_springs(spring, std::pow(spring, -power), false, true);
  }
}

TEST(Awkward, ARobustFitIsDampedUnknownByUnknown) {
  constexpr double kCorner = 1e-4;
  constexpr double kSmoothing = 0.01;
  const Values exact = smooth_field();
  Values data = laplacian(exact);
  for (int i = 0; i < kNodes; ++i) {
    const double slope = -kSmoothing * data[i];
    data[i] = exact[i] - kCorner * slope / std::sqrt(1 - slope * slope);
  }
  auto fit = [&](const double *at, double *g) {
    const Values x(at, at + kNodes);
    const Values image = laplacian(x);
    double f = kSmoothing * inner(x, image) / 2;
    for (int i = 0; i < kNodes; ++i) {
      f += std::hypot(kCorner, x[i] - data[i]);
      g[i] = kSmoothing * image[i] + (x[i] - data[i]) / std::hypot(kCorner, x[i] - data[i]);
    }
    return f;
  };
  const Problem problem({kSide, kSide}, 1);
  set_function(problem, fit);
  const Solver solver(problem);
  Values x(kNodes);
  EXPECT_OK(mlopt_minimize(solver, x.data()));
  EXPECT_LT(relative_error(x, exact), 1e-6);
  EXPECT_LT(solver.statistic("iterations"), 150);
}

TEST(Awkward, ASoftFieldIsNeverLeftWrongInSilence) {
  Values exact;
  for (const double value : smooth_field()) exact.insert(exact.end(), {value, value});
  for (const double softness : {1e-12, 1e-20}) {
    const auto product = [softness](const Values &x) {
      Values y = laplacian(x);
      for (std::size_t k = 1; k < y.size(); k += 2) y[k] *= softness;
      return y;
    };
    expect_solved(product, exact, false);
    for (const bool on_grid : {true, false}) {
      const Quadratic quadratic(product, product(exact), on_grid);
      for (const std::string &method : kMethods) {
        Values x(exact.size());
        const int status = mlopt_minimize(Solver(quadratic.problem, method + " max_evaluations=3000"), x.data());
        EXPECT_TRUE(status > 0 || relative_error(x, exact) < 1e-6) << method << " at " << softness;
      }
    }
  }
}

TEST(Awkward, NewtonTakesOverWhereAPenaltyDefeatsLbfgs) {
  Values exact = smooth_field();
  std::fill_n(exact.begin(), kSide, 0.0);
  const auto product = [](const Values &x) {
    Values y = laplacian(x);
    for (int i = 0; i < kSide; ++i) y[i] += 1e14 * x[i];
    return y;
  };
  const Quadratic quadratic(product, product(exact), false);
  const Solver solver(quadratic.problem, "max_evaluations=5000 lbfgs_memory=7");
  Values x(kNodes);
  EXPECT_OK(mlopt_minimize(solver, x.data()));
  EXPECT_LT(relative_error(x, exact), 1e-6);
  EXPECT_EQ(solver.word("method"), "newton");
  EXPECT_EQ(solver.word("ignored_options"), "");
}

TEST(Awkward, TheSquareOfTheGradientMayBeOutOfRange) {
  for (const double scale : {1e-170, 1e170}) {
    const auto product = [scale](const Values &x) {
      Values y = laplacian(x);
      for (double &value : y) value *= scale;
      return y;
    };
    const Quadratic quadratic(product, product(smooth_field()));
    for (const std::string &method : kMethods) {
      Values x(kNodes);
      EXPECT_OK(mlopt_minimize(Solver(quadratic.problem, method), x.data())) << method << " at " << scale;
      EXPECT_LT(relative_error(x, smooth_field()), 1e-6) << method << " at " << scale;
    }
  }
}

TEST(Awkward, AnUnknownHeldByAZeroedGradientIsPointedOut) {
  const Quadratic quadratic([](const Values &x) { return laplacian(x); }, Values(kNodes, 0.01));
  auto zeroed = [&](const double *x, double *g) {
    const double f = quadratic(x, g);
    std::fill_n(g, kSide, 0.0);
    return f;
  };
  const Problem problem({kSide, kSide}, 1);
  set_function(problem, zeroed);
  Values x = smooth_field();
  const Values start = x;
  EXPECT_ENDS(mlopt_minimize(Solver(problem), x.data()), MLOPT_STOP_NO_PROGRESS, "equal bounds");

  Values lower(kNodes, -kInf);
  Values upper(kNodes, kInf);
  std::copy_n(start.begin(), kSide, lower.begin());
  std::copy_n(start.begin(), kSide, upper.begin());
  ASSERT_OK(mlopt_problem_set_bounds(problem, lower.data(), upper.data()));
  EXPECT_OK(mlopt_minimize(Solver(problem), x.data()));
  Values g(kNodes);
  zeroed(x.data(), g.data());
  EXPECT_LT(std::sqrt(inner(g, g)), 1e-5);
}

TEST(Awkward, APenaltyDoesNotHideAWideStencil) {
  Values exact = smooth_field();
  std::fill_n(exact.begin(), kSide, 0.0);
  const auto product = [](const Values &x) {
    Values y = laplacian(laplacian(x));
    for (int i = 0; i < kSide; ++i) y[i] += 1e20 * x[i];
    return y;
  };
  expect_solved(product, exact, true);
}

TEST(Awkward, CoupledFieldsMayDifferInScale) {
  constexpr double kScale = 1e-6;
  const auto product = [](const Values &x) {
    Values y = laplacian(x);
    for (std::size_t k = 0; k < y.size(); k += 2) {
      const double first = y[k];
      y[k] = first + kScale * y[k + 1] / 2;
      y[k + 1] = kScale * (first / 2 + kScale * y[k + 1]);
    }
    return y;
  };
  Values exact;
  for (const double value : smooth_field()) exact.insert(exact.end(), {value, value / kScale});
  expect_solved(product, exact, false);
}

TEST(Awkward, APenaltyOnTheVolumeCostsLittle) {
  for (const double weight : {1e-2, 1.0}) {
    const auto product = [weight](const Values &x) {
      Values y = laplacian(x);
      const double volume = std::accumulate(x.begin(), x.end(), 0.0);
      for (double &value : y) value += weight * volume;
      return y;
    };
    expect_solved(product, smooth_field(), true);
  }
}

TEST(Awkward, ATinySolutionIsResolvedFromAnOrdinaryStart) {
  expect_solved([](const Values &x) { return laplacian(x); }, smooth_field(1e-13), true, 1);
}

TEST(Awkward, ACorrectionThatIsOnlyRoundingEndsAtOnce) {
  const Values base = smooth_field();
  Values load = laplacian(base);
  for (double &value : load) value += 1e-16;
  const Quadratic quadratic([](const Values &x) { return laplacian(x); }, load);
  auto corrected = [&](const double *x, double *g) {
    Values sum = base;
    for (int i = 0; i < kNodes; ++i) sum[i] += x[i] / 3;
    const double f = quadratic(sum.data(), g);
    return 3 * f;
  };
  const Problem problem({kSide, kSide}, 1);
  set_function(problem, corrected);
  Values x(kNodes);
  EXPECT_OK(mlopt_minimize(Solver(problem, "max_iterations=30"), x.data()));
  for (const double value : x) ASSERT_LT(std::abs(value), 1e-12);
}

TEST(Awkward, ASaddleIsLeftAtAnyScale) {
  constexpr double kWell = 1e-10;
  auto wells = [](const double *x, double *g) {
    const double u = *x / kWell;
    *g = u * (u * u - 1) / kWell;
    return (u * u - 1) * (u * u - 1) / 4;
  };
  const Problem problem(1);
  set_function(problem, wells);
  double x = 0;
  EXPECT_OK(mlopt_minimize(Solver(problem), &x));
  EXPECT_NEAR(std::abs(x), kWell, 1e-6 * kWell);
}

TEST(Awkward, AnEntropyWhoseMinimizerLiesNearTheEdgeOfItsDomain) {
  Values exact = smooth_field();
  for (double &value : exact) value = std::exp(-3 * value);
  Values load = laplacian(exact);
  for (int i = 0; i < kNodes; ++i) load[i] += 0.01 * (std::log(exact[i]) + 1);
  auto entropy = [&](const double *at, double *g) {
    const Values x(at, at + kNodes);
    const Values image = laplacian(x);
    double f = inner(x, image) / 2 - inner(x, load);
    for (int i = 0; i < kNodes; ++i) {
      f += 0.01 * x[i] * std::log(x[i]);
      g[i] = image[i] - load[i] + 0.01 * (std::log(x[i]) + 1);
    }
    return f;
  };
  const Problem problem({kSide, kSide}, 1);
  set_function(problem, entropy);
  const Solver solver(problem);
  Values x(kNodes, 1);
  EXPECT_OK(mlopt_minimize(solver, x.data()));
  EXPECT_LT(relative_error(x, exact), 1e-6);
  EXPECT_LT(solver.statistic("iterations"), 100);
}

}  // namespace
}  // namespace api_test
