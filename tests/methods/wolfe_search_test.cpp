// The line search on functions of one variable.
#include "methods/lbfgs/wolfe_search.hpp"

#include <gtest/gtest.h>

#include <functional>

namespace mlopt {
namespace {

struct Curve {
  std::function<double(double)> value;
  std::function<double(double)> slope;
};

class CurveObjective final : public Objective {
 public:
  CurveObjective(Workspace &workspace, const Curve &curve) : Objective({workspace, 0, 1}), curve_(curve) {}

  bool evaluate(const Vector &x, double *f, Vector *g) override {
    if (f != nullptr) *f = curve_.value(x[0]);
    if (g != nullptr) (*g)[0] = curve_.slope(x[0]);
    return std::isfinite(curve_.value(x[0])) && std::isfinite(curve_.slope(x[0]));
  }
  bool evaluates_together() const override { return true; }
  Hessian hessian(const Vector & /*x*/, const Vector & /*g*/, HessianNeed /*need*/) override { return {}; }

 private:
  const Curve &curve_;
};

class WolfeSearch : public testing::Test {
 protected:
  SearchResult search(const Curve &curve, double length, WolfeConditions conditions = {}, double start = 0) {
    CurveObjective objective(workspace_, curve);
    StepEvaluator evaluator(objective);
    const Space &space = objective.space();
    const Iterate from{filled(space, start), filled(space, curve.slope(start)), curve.value(start)};
    return wolfe_search(evaluator, from, filled(space, 1), curve.slope(start), length, conditions);
  }

  void expect_wolfe(const Curve &curve, double length, int most_evaluations, WolfeConditions conditions = {}) {
    SCOPED_TRACE(length);
    const SearchResult found = search(curve, length, conditions);
    ASSERT_TRUE(found.trial);
    EXPECT_LE(curve.value(found.length), curve.value(0) + conditions.decrease * found.length * curve.slope(0));
    EXPECT_LE(std::abs(curve.slope(found.length)), -conditions.flattening * curve.slope(0));
    EXPECT_LE(found.evaluations, most_evaluations);
  }

 private:
  Workspace workspace_;
};

Curve parabola(double scale, double offset = 0) {
  return {[=](double t) { return offset + scale * (t - 1) * (t - 1); },
          [=](double t) { return 2 * scale * (t - 1); }};
}

TEST_F(WolfeSearch, TakesAGoodFirstLengthAndOtherwiseInterpolatesAParabolaExactly) {
  for (const double scale : {1e-200, 1e-12, 1.0, 1e12, 1e200}) {
    expect_wolfe(parabola(scale), 0.8, 1);
    for (const double length : {0.02, 3.0, 500.0}) {
      const SearchResult found = search(parabola(scale), length);
      EXPECT_EQ(found.evaluations, 2);
      EXPECT_NEAR(found.length, 1, 1e-9);
    }
  }
}

TEST_F(WolfeSearch, RecoversFromAFirstLengthThatIsWildlyWrong) {
  for (const double length : {1e-15, 1e30}) expect_wolfe(parabola(1), length, 20);
  EXPECT_GT(search(parabola(1), 1e-30).length, 1e-15);  // the next search goes on from there
  const Curve wall{[](double t) { return std::exp(t) - 3 * t; }, [](double t) { return std::exp(t) - 3; }};
  for (const double length : {1e-6, 50.0, 700.0, 1e12}) expect_wolfe(wall, length, 15);
}

// The first two functions of Moré and Thuente's tests, with their flattening of 0.1.
TEST_F(WolfeSearch, MeetsTightConditionsOnNonconvexCurves) {
  const Curve hump{[](double t) { return -t / (t * t + 2); },
                   [](double t) { return (t * t - 2) / std::pow(t * t + 2, 2); }};
  const Curve quintic{[](double t) { return std::pow(t + 0.004, 5) - 2 * std::pow(t + 0.004, 4); },
                      [](double t) { return 5 * std::pow(t + 0.004, 4) - 8 * std::pow(t + 0.004, 3); }};
  for (const double length : {1e-3, 1e-1, 1e1, 1e3}) {
    expect_wolfe(hump, length, 10, {1e-3, 0.1});
    EXPECT_NEAR(search(quintic, length, {1e-3, 0.1}).length, 1.596, 1e-2);
  }
}

TEST_F(WolfeSearch, BacksOutOfWhereTheFunctionIsUndefined) {
  const Curve barrier{[](double t) { return -10 * t - std::log(1 - t); },
                      [](double t) { return 1 / (1 - t) - 10; }};
  for (const double length : {0.01, 1.0, 2.0, 1e9}) expect_wolfe(barrier, length, 20);
  const Curve nowhere{[](double t) { return t == 0 ? 0 : kNotANumber; }, [](double) { return -1; }};
  EXPECT_FALSE(search(nowhere, 1).trial);
}

TEST_F(WolfeSearch, SettlesForADecreaseIfTheSlopeNeverFlattens) {
  const Curve cliff{[](double t) { return t <= 1 ? -t : kNotANumber; }, [](double) { return -1; }};
  const SearchResult at_edge = search(cliff, 0.3);
  EXPECT_GT(at_edge.length, 0.9);
  EXPECT_LE(at_edge.length, 1);
  const SearchResult far = search({[](double t) { return -t; }, cliff.slope}, 1);
  EXPECT_GT(far.length, 1e10);
  EXPECT_LE(far.evaluations, 12);
}

TEST_F(WolfeSearch, UsesTheSlopesWhereTheValuesAreRoundedAway) {
  const Curve flat = parabola(1e-20, 1);
  ASSERT_EQ(flat.value(0), flat.value(5));
  for (const double length : {0.02, 5.0}) EXPECT_NEAR(search(flat, length).length, 1, 1e-9);
}

TEST_F(WolfeSearch, LengthensAStepThatCannotChangeX) {
  EXPECT_NEAR(search(parabola(1), 1e-25, {}, 0.5).length, 0.5, 0.45);
}

}  // namespace
}  // namespace mlopt
