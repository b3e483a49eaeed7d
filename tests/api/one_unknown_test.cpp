// Functions of one unknown that mislead a quadratic model, under every method.
#include <functional>

#include "api/handles.hpp"

namespace api_test {
namespace {

struct Curve {
  std::function<double(double)> value;
  std::function<double(double)> slope;

  double operator()(const double *x, double *g) const {
    *g = slope(*x);
    return value(*x);
  }
};

Curve power(double centre, int exponent, double factor = 1) {
  return {[=](double x) { return factor * std::pow(x - centre, exponent); },
          [=](double x) { return factor * exponent * std::pow(x - centre, exponent - 1); }};
}

class OneUnknown : public testing::TestWithParam<std::string> {
 protected:
  static int minimize(Curve curve, double &x) {
    const Problem problem(1);
    set_function(problem, curve);
    return mlopt_minimize(Solver(problem, GetParam() + " max_evaluations=5000"), &x);
  }
  static void expect_minimizer(const Curve &curve, double start, double minimizer) {
    double x = start;
    EXPECT_OK(minimize(curve, x)) << "from " << start;
    EXPECT_NEAR(x, minimizer, 1e-6 * std::abs(minimizer)) << "from " << start;
  }
  static void expect_unbounded(const Curve &curve, double start) {
    double x = start;
    EXPECT_ENDS(minimize(curve, x), MLOPT_STOP_UNBOUNDED, "unbounded") << "from " << start;
  }
};

INSTANTIATE_TEST_SUITE_P(Methods, OneUnknown, testing::ValuesIn(kMethods),
                         [](const auto &test) { return test.param.substr(test.param.find('=') + 1); });

TEST_P(OneUnknown, AFlatMinimumIsResolved) {
  for (const int exponent : {4, 10, 20}) expect_minimizer(power(2, exponent), 0, 2);
}

TEST_P(OneUnknown, AnInflectionIsCrossed) {
  for (const double start : {100.0, 1.0, 0.0}) expect_unbounded(power(0, 3), start);
  expect_unbounded(power(1, 3), 2);
  const Curve terrace{[](double x) { return x * x * x * (x / 4 + 1.0 / 3); },
                      [](double x) { return x * x * (x + 1); }};
  expect_minimizer(terrace, 1, -1);
}

TEST_P(OneUnknown, AFlatMaximumIsLeft) { expect_unbounded(power(0, 4, -1), 0); }

TEST_P(OneUnknown, ASteepWallOrAPlainIsNotUnbounded) {
  const Curve curve{[](double x) { return std::exp(x) - 2 * x; }, [](double x) { return std::exp(x) - 2; }};
  for (const double start : {500.0, -500.0}) expect_minimizer(curve, start, std::log(2.0));
}

TEST_P(OneUnknown, AFarMinimizerIsNotUnbounded) {
  expect_minimizer({[](double x) { return x * (x / 2 - 1e25); }, [](double x) { return x - 1e25; }}, 0, 1e25);
  expect_minimizer({[](double x) { return std::hypot(1, x - 1e9); },
                    [](double x) { return (x - 1e9) / std::hypot(1, x - 1e9); }},
                   0, 1e9);
  expect_minimizer({[](double x) { return x / 1e12 - std::log(x); }, [](double x) { return 1e-12 - 1 / x; }}, 1,
                   1e12);
}

TEST_P(OneUnknown, AFallOfAnySpeedIsUnbounded) {
  expect_unbounded({[](double x) { return -std::log(x); }, [](double x) { return -1 / x; }}, 1);
  expect_unbounded(power(0, 1, -1), 1);
  expect_unbounded({[](double x) { return -std::exp(x); }, [](double x) { return -std::exp(x); }}, 1);
}

}  // namespace
}  // namespace api_test
