// The invariants of every trust-region step, with the methods driven one iteration at a time.
#include <gtest/gtest.h>

#include "levels/grid_levels.hpp"
#include "linalg/box.hpp"
#include "methods/trust_region/methods.hpp"
#include "methods/trust_region/smoothing_step.hpp"
#include "objective/coarse_model.hpp"
#include "objective/grid_recovery.hpp"
#include "support/matrices.hpp"

namespace mlopt {
namespace {

// The integral of |grad u|^2 / 2 + depth (u^2 - 1)^2 - 5 u over the unit square, which is not convex.
class Wells final : public Function {
 public:
  Wells(const Grid &grid, double depth) : grid_(grid), depth_(depth) {}

  Abilities abilities() const override { return {.both_together = true, .hessian_vector = true}; }
  bool evaluate(const Vector &x, double *f, Vector *g) override {
    *f = 0;
    for (Index i = 0; i < x.size(); ++i) {
      const double well = x[i] * x[i] - 1;
      *f += x[i] * laplacian(x, i) / 2 + area() * (depth_ * well * well - 5 * x[i]);
      (*g)[i] = laplacian(x, i) + area() * (4 * depth_ * well * x[i] - 5);
    }
    return true;
  }
  bool hessian_vector(const Vector &x, const Vector &v, Vector &product) override {
    for (Index i = 0; i < x.size(); ++i)
      product[i] = laplacian(v, i) + area() * depth_ * (12 * x[i] * x[i] - 4) * v[i];
    return true;
  }
  std::shared_ptr<const Matrix> hessian_entries(const Vector & /*x*/) override { return nullptr; }

 private:
  double area() const { return 1 / static_cast<double>((grid_.shape[0] + 1) * (grid_.shape[1] + 1)); }
  double laplacian(const Vector &u, Index i) const {
    const Index width = grid_.shape[0];
    return 4 * u[i] - (i % width > 0 ? u[i - 1] : 0) - (i % width + 1 < width ? u[i + 1] : 0) -
           (i >= width ? u[i - width] : 0) - (i + width < u.size() ? u[i + width] : 0);
  }

  Grid grid_;
  double depth_;
};

Problem wells_problem(Workspace &workspace, double depth, bool bounded) {
  const Grid grid{.dims = 2, .shape = {30, 23, 1}};
  Problem problem;
  problem.levels = std::make_shared<GridLevels>(workspace, grid, nullptr);
  for (const Grid &level : level_grids(grid))
    problem.functions.push_back({std::make_shared<Wells>(level, depth), make_grid_recovery(level, {}), nullptr});
  if (bounded) {
    Box box{filled(problem.levels->space(0), -0.4), filled(problem.levels->space(0), 0.6)};
    box.lower[100] = box.upper[100] = 0.1;
    box.upper[300] = kInfinity;
    problem.bounds = std::make_shared<Box>(std::move(box));
  }
  return problem;
}

void expect_sound_steps(const Settings &settings, double depth, bool bounded, std::uint64_t seed) {
  Workspace workspace;
  const Problem problem = wells_problem(workspace, depth, bounded);
  const Observers observers;
  Statistics statistics;
  Session session(problem, settings, observers, statistics);
  UserObjective &objective = session.objective(0);
  StepEvaluator evaluator(objective);
  const MethodContext context{session, 0, objective, evaluator, 1e-8, 0};
  const auto method = settings.method == MethodKind::kNewton ? make_newton(context) : make_rmtr(context);

  Vector start = random_vector(objective.space(), seed);
  if (bounded) project(*problem.bounds, start);
  Iterate iterate = objective.iterate_at(std::move(start), "the start");
  const auto gradient_norm = [&] {
    return norm2(bounded ? projected_gradient(*problem.bounds, iterate.x, iterate.g) : clone(iterate.g));
  };
  for (int iteration = 0; iteration < 2000 && gradient_norm() > 1e-8; ++iteration) {
    Vector step = clone(iterate.x);
    const double before = iterate.f;
    IterationRecord record;
    const Outcome outcome = method->advance(iterate, record);
    add_scaled(-1, iterate.x, step);
    ASSERT_NE(outcome, Outcome::kStalled);
    ASSERT_EQ(norm2(step) > 0, outcome == Outcome::kMoved);
    ASSERT_LE(iterate.f, before + 1e-12 * std::abs(before));
    ASSERT_LE(norm2(step), record.radius * (1 + 1e-6) + kEpsilon * norm2(iterate.x)) << record.kind;
    for (Index i = 0; bounded && i < step.size(); ++i) {
      ASSERT_GE(iterate.x[i], problem.bounds->lower[i]);
      ASSERT_LE(iterate.x[i], problem.bounds->upper[i]);
    }
  }
  EXPECT_LE(gradient_norm(), 1e-8);
}

TEST(TrustRegion, StepsLowerFWithinTheRadiusAndBoundsForRandomOptions) {
  Workspace workspace;
  for (int seed = 0; seed < 64; ++seed) {
    SCOPED_TRACE(seed);
    const Vector dice = random_vector(Space(workspace, 0, 16), seed);
    int thrown = 0;
    const auto pick = [&](int count) { return static_cast<int>((dice[thrown++] + 1) / 2 * count); };
    Settings settings;
    settings.method = pick(4) == 0 ? MethodKind::kNewton : MethodKind::kRmtr;
    TrustRegionSettings &options = settings.trust_region;
    const bool bounded = pick(3) == 0;
    options.coarse_model = static_cast<CoarseModelKind>(pick(bounded ? 1 : 3));
    options.recursion = static_cast<RecursionForm>(pick(4));
    options.smoothing = static_cast<SmoothingKind>(pick(2));
    options.refused_recursion = static_cast<RefusedRecursion>(pick(2));
    options.recursion_threshold = 0.01 + 0.2 * pick(2);
    options.smoothing_sweeps = 1 + pick(3);
    options.separate_radii = pick(2) == 0;
    options.line_search = pick(2) == 0;
    options.initial_radius = std::array{0.0, 1e-4, 1e4}[pick(3)];
    // At the greatest depth the Hessian has negative diagonal entries.
    expect_sound_steps(settings, std::array{0.0, 25.0, 2000.0}[pick(3)], bounded, seed);
  }
}

TEST(TrustRegion, SmoothingFollowsANegativeAxisToTheBoundary) {
  Workspace workspace;
  const std::shared_ptr<const Matrix> matrix =
      test::matrix_from_dense(workspace, {{2, 0, 0}, {0, -4, 0}, {0, 0, 1}});
  const Iterate at{zeros(matrix->space()), test::vector_from(matrix->space(), {1, 0.1, 0}), 0};
  const Hessian hessian{matrix, matrix};
  const TrustRegionSettings settings;
  SmoothingStep rule(settings);

  const TaylorStep far = rule.step({at, hessian}, 3);
  EXPECT_EQ(test::entries_from(far.s), (std::vector<double>{0, -3, 0}));
  EXPECT_DOUBLE_EQ(far.predicted_decrease, 0.3 + 18);
  // In a small region the slope of the first axis gains more.
  const TaylorStep near = rule.step({at, hessian}, 0.125);
  EXPECT_EQ(test::entries_from(near.s), (std::vector<double>{-0.125, 0, 0}));
}

TEST(CoarseModel, AgreesWithWhatItWasGivenAtItsOriginAndWithDifferencesElsewhere) {
  Workspace workspace;
  const Problem problem = wells_problem(workspace, 25, false);
  const Settings settings;
  const Observers observers;
  Statistics statistics;
  Session session(problem, settings, observers, statistics);
  const Iterate fine = session.objective(0).iterate_at(random_vector(problem.levels->space(0), 1), "the start");
  const auto transfer = problem.levels->transfer(0);
  const std::shared_ptr<const Matrix> restricted =
      transfer->galerkin(*session.objective(0).hessian(fine.x, fine.g, HessianNeed::kCheapEntries).entries);
  const Vector g = transfer->restricted(fine.g);
  const Space &space = g.space();
  const Vector v = random_vector(space, 2);
  const Vector y = problem.levels->sampled(0, fine.x);

  for (int order = 0; order < 3; ++order) {
    SCOPED_TRACE(order);
    const CoarseModel model = order == 0 ? galerkin_model(clone(g), restricted)
                                         : coherent_model(session.objective(1), clone(y), clone(g),
                                                          order == 2 ? restricted.get() : nullptr);
    const auto at = [&](double length) {
      Iterate point{clone(model.origin.x), Vector(space), 0};
      add_scaled(length, v, point.x);
      EXPECT_TRUE(model.objective->evaluate(point.x, &point.f, &point.g));
      return point;
    };
    const auto curvature = [&](const Operator &hessian) {
      Vector product(space);
      return hessian.apply_and_dot(v, product);
    };
    const auto model_curvature = [&](const Iterate &point) {
      return curvature(*model.objective->hessian(point.x, point.g, HessianNeed::kCheapEntries).product);
    };
    EXPECT_NEAR(dot(at(0).g, v), dot(g, v), 1e-10);
    EXPECT_EQ(std::abs(model_curvature(at(0)) - curvature(*restricted)) < 1e-9, order != 1);
    EXPECT_NEAR((at(0.5001).f - at(0.4999).f) / 2e-4, dot(at(0.5).g, v), 1e-5);
    EXPECT_NEAR((dot(at(0.5001).g, v) - dot(at(0.4999).g, v)) / 2e-4, model_curvature(at(0.5)), 1e-5);
  }
}

}  // namespace
}  // namespace mlopt
