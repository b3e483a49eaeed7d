// Sums of squares from More, Garbow and Hillstrom, "Testing unconstrained optimization software" (1981), from their
// standard starts and from ten times those. Each method must reach a known minimum or say that it did not.
#include <complex>
#include <cstdio>
#include <numbers>

#include "api/handles.hpp"

namespace api_test {
namespace {

// Residuals are complex so that a tiny imaginary step gives their derivatives to rounding.
using Number = std::complex<double>;
using Numbers = std::vector<Number>;

struct Classic {
  const char *name;
  Values start;
  Values minima;  // of f: the global one, then local ones and limits at infinity
  Numbers (*residuals)(const Numbers &x);
  Values minimizer = {};  // if it is known exactly, x is judged in place of f
};

template <class Residual>
Numbers numbered(int count, const Residual &residual) {
  Numbers residuals;
  for (int i = 1; i <= count; ++i) residuals.push_back(residual(i));
  return residuals;
}

Number square(Number z) { return z * z; }

Numbers rosenbrock(const Numbers &x) { return {10.0 * (x[1] - square(x[0])), 1.0 - x[0]}; }

Numbers freudenstein_roth(const Numbers &x) {
  return {x[0] - 13.0 + ((5.0 - x[1]) * x[1] - 2.0) * x[1], x[0] - 29.0 + ((x[1] + 1.0) * x[1] - 14.0) * x[1]};
}

Numbers powell_scaled(const Numbers &x) { return {1e4 * x[0] * x[1] - 1.0, exp(-x[0]) + exp(-x[1]) - 1.0001}; }

Numbers brown_scaled(const Numbers &x) { return {x[0] - 1e6, x[1] - 2e-6, x[0] * x[1] - 2.0}; }

Numbers beale(const Numbers &x) {
  return {1.5 - x[0] * (1.0 - x[1]), 2.25 - x[0] * (1.0 - square(x[1])),
          2.625 - x[0] * (1.0 - x[1] * square(x[1]))};
}

Numbers jennrich_sampson(const Numbers &x) {
  return numbered(10, [&](double i) { return 2 + 2 * i - exp(i * x[0]) - exp(i * x[1]); });
}

Numbers helical_valley(const Numbers &x) {
  const Number ratio = x[1] / x[0];
  const Number angle(std::atan(ratio.real()), ratio.imag() / (1 + ratio.real() * ratio.real()));
  const Number turns = angle / (2 * std::numbers::pi) + (x[0].real() < 0 ? 0.5 : 0.0);
  return {10.0 * (x[2] - 10.0 * turns), 10.0 * (sqrt(square(x[0]) + square(x[1])) - 1.0), x[2]};
}

Numbers bard(const Numbers &x) {
  const Values y{0.14, 0.18, 0.22, 0.25, 0.29, 0.32, 0.35, 0.39, 0.37, 0.58, 0.73, 0.96, 1.34, 2.10, 4.39};
  return numbered(15, [&](int i) {
    const double u = i;
    return y[i - 1] - x[0] - u / ((16 - u) * x[1] + std::min(u, 16 - u) * x[2]);
  });
}

Numbers box_3d(const Numbers &x) {
  return numbered(10, [&](double i) {
    return exp(-0.1 * i * x[0]) - exp(-0.1 * i * x[1]) - x[2] * (std::exp(-0.1 * i) - std::exp(-i));
  });
}

Numbers powell_singular(const Numbers &x) {
  return {x[0] + 10.0 * x[1], std::sqrt(5.0) * (x[2] - x[3]), square(x[1] - 2.0 * x[2]),
          std::sqrt(10.0) * square(x[0] - x[3])};
}

Numbers wood(const Numbers &x) {
  return {10.0 * (x[1] - square(x[0])),
          1.0 - x[0],
          std::sqrt(90.0) * (x[3] - square(x[2])),
          1.0 - x[2],
          std::sqrt(10.0) * (x[1] + x[3] - 2.0),
          (x[1] - x[3]) / std::sqrt(10.0)};
}

Numbers brown_dennis(const Numbers &x) {
  return numbered(20, [&](double i) {
    const double t = i / 5;
    return square(x[0] + t * x[1] - std::exp(t)) + square(x[2] + x[3] * std::sin(t) - std::cos(t));
  });
}

Numbers watson(const Numbers &x) {
  Numbers residuals = numbered(29, [&](double i) {
    Number value = 0;
    Number slope = 0;
    for (auto coefficient = x.rbegin(); coefficient != x.rend(); ++coefficient) {
      slope = slope * (i / 29) + value;
      value = value * (i / 29) + *coefficient;
    }
    return slope - square(value) - 1.0;
  });
  residuals.insert(residuals.end(), {x[0], x[1] - square(x[0]) - 1.0});
  return residuals;
}

Numbers penalty_1(const Numbers &x) {
  const Number length = square(x[0]) + square(x[1]) + square(x[2]) + square(x[3]);
  return numbered(5, [&](int i) { return i < 5 ? std::sqrt(1e-5) * (x[i - 1] - 1.0) : length - 0.25; });
}

Numbers variably_dimensioned(const Numbers &x) {
  Number sum = 0;
  for (int j = 1; j <= 5; ++j) sum += static_cast<double>(j) * (x[j - 1] - 1.0);
  return numbered(7, [&](int i) { return i <= 5 ? x[i - 1] - 1.0 : (i == 6 ? sum : square(sum)); });
}

Numbers linear_rank_1(const Numbers &x) {
  return numbered(10, [&](double i) { return i * (x[0] + 2.0 * x[1] + 3.0 * x[2] + 4.0 * x[3]) - 1.0; });
}

const std::vector<Classic> kClassics{
    {"Rosenbrock", {-1.2, 1}, {0}, rosenbrock, {1, 1}},
    {"Freudenstein and Roth", {0.5, -2}, {0, 48.98425368}, freudenstein_roth},
    {"Powell badly scaled", {0, 1}, {0}, powell_scaled},
    {"Brown badly scaled", {1, 1}, {0}, brown_scaled, {1e6, 2e-6}},
    {"Beale", {1, 1}, {0}, beale, {3, 0.5}},
    {"Jennrich and Sampson", {0.3, 0.4}, {124.3621824}, jennrich_sampson},
    {"helical valley", {-1, 0, 0}, {0}, helical_valley, {1, 0, 0}},
    {"Bard", {1, 1, 1}, {8.214877e-3, 17.42869}, bard},
    {"Box three-dimensional", {0, 10, 20}, {0}, box_3d},
    {"Powell singular", {3, -1, 0, 1}, {0}, powell_singular},
    {"Wood", {-3, -1, -3, -1}, {0}, wood, Values(4, 1)},
    {"Brown and Dennis", {25, 5, -5, -1}, {85822.2016}, brown_dennis},
    {"Watson", Values(6), {2.287670e-3}, watson},
    {"penalty I", {1, 2, 3, 4}, {2.249978e-5}, penalty_1},
    {"variably dimensioned", {0.8, 0.6, 0.4, 0.2, 0}, {0}, variably_dimensioned, Values(5, 1)},
    {"linear of rank 1", Values(4, 1), {90.0 / 42}, linear_rank_1}};

double sum_of_squares(const Classic &classic, const double *x, double *g) {
  constexpr double kStep = 1e-100;
  Number f = 0;
  for (std::size_t j = 0; j < classic.start.size(); ++j) {
    Numbers point(x, x + classic.start.size());
    point[j] += Number(0, kStep);
    f = 0;
    for (const Number residual : classic.residuals(point)) f += square(residual);
    g[j] = f.imag() / kStep;
  }
  return f.real();
}

bool is_minimum(const Classic &classic, const Values &x, double f) {
  if (!classic.minimizer.empty()) return relative_error(x, classic.minimizer) <= 1e-6;
  return std::any_of(classic.minima.begin(), classic.minima.end(),
                     [&](double least) { return std::abs(f - least) <= 1e-6 * least + 1e-10; });
}

TEST(Classics, AKnownMinimumOrAnHonestStatus) {
  for (const std::string &method : kMethods) {
    int solved = 0;
    for (const Classic &classic : kClassics) {
      auto evaluate = [&](const double *x, double *g) { return sum_of_squares(classic, x, g); };
      const Problem problem(std::ssize(classic.start));
      set_function(problem, evaluate);
      const Solver solver(problem, method + " max_iterations=3000");
      for (const double factor : {1.0, 10.0}) {
        SCOPED_TRACE(testing::Message() << method << ", " << classic.name << " from " << factor << " x0");
        Values x = classic.start;
        for (double &entry : x) entry *= factor;
        EXPECT_OK(mlopt_check_derivatives(solver, x.data()));
        const int status = mlopt_minimize(solver, x.data());
        const double f = solver.statistic("objective");
        const bool arrived = is_minimum(classic, x, f);
        EXPECT_TRUE(arrived || (status > 0 && factor > 1))
            << "status " << status << " with f = " << f << " at " << testing::PrintToString(x);
        solved += status == MLOPT_SUCCESS ? 1 : 0;
        if (status == MLOPT_SUCCESS) continue;
        std::printf("%s, %s from %g x0: f = %g, %s\n", method.c_str(), classic.name, factor, f, mlopt_last_error());
      }
    }
    std::printf("%s converged on %d of %zu\n", method.c_str(), solved, 2 * kClassics.size());
    EXPECT_GE(solved, 28);
  }
}

}  // namespace
}  // namespace api_test
