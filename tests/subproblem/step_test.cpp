// The trust-region step against published values and a dense eigendecomposition.
#include "subproblem/more_sorensen.hpp"
#include "subproblem/quadratics.hpp"

namespace mlopt::test {
namespace {

using Given = Quadratic::Given;

const std::vector<std::string> kExactMethods{"subproblem=ms", "subproblem=gltr", "subproblem=mms",
                                             "subproblem=mms mms_variant=newton",
                                             "subproblem=mms mms_variant=naive"};

// Rounding allows an error of a few units in the largest term of the model.
void expect_optimal(Quadratic &problem, const std::vector<SmallEigenpair> &spectrum, const Values &g,
                    double radius) {
  const double best = optimal_value(spectrum, g, radius);
  const double rounding = 4e-15 * std::max(-spectrum[0].value, spectrum.back().value) * radius * radius;
  for (const std::string &method : kExactMethods) {
    SCOPED_TRACE(method);
    EXPECT_NEAR(problem.step_value(method, radius), best, 1e-6 * -best + rounding + 1e-190) << "radius " << radius;
  }
}

// Leaves `share` of g's components along the eigenvectors of the lowest eigenvalue.
Values nearly_orthogonal(Values g, const std::vector<SmallEigenpair> &spectrum, double share) {
  for (const SmallEigenpair &pair : spectrum) {
    if (pair.value > spectrum[0].value + 1e-12 * std::abs(spectrum[0].value)) break;
    const double removed = (1 - share) * inner(g, pair.vector);
    for (std::size_t i = 0; i < g.size(); ++i) g[i] -= removed * pair.vector[i];
  }
  return g;
}

Dense rotated(const Values &eigenvalues, std::mt19937_64 &generator) {
  const std::size_t n = eigenvalues.size();
  Dense any(n), result(n, Values(n));
  for (Values &column : any) column = random_values(n, generator);
  const auto basis = symmetric_eigenpairs(any);
  for (std::size_t k = 0; k < n; ++k)
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = 0; j < n; ++j)
        result[i][j] += eigenvalues[k] * (basis[k].vector[i] * basis[k].vector[j]);
  return result;
}

TEST(Step, MatchesKnownValues) {
  struct Case {
    Dense hessian;
    Values g;
    double value;
  };
  const Dense coupled{{1, 0, 4}, {0, 2, 0}, {4, 0, 3}};
  const std::vector<Case> cases{{{{0, 0, 0}, {0, -20, 0}, {0, 0, 0}}, {1, 0, -1}, -10.05},
                                {{{-2, 0}, {0, 1}}, {0, 1}, -7.0 / 6},
                                {{{0, 0}, {0, 0}}, {0, 0}, 0},
                                {{{0, 0}, {0, 0}}, {3, 4}, -5},
                                {{{1, 1}, {1, 1}}, {1, 1}, -0.5},
                                {{{15, 0}, {0, 5}}, {20, -10}, -16.3164891},
                                {coupled, {5, 0, 4}, -4.5},
                                {coupled, {0, 2, 0}, -1.5466240629},
                                {coupled, {0, 2, 1e-4}, -1.5466778796},
                                {{{1, 2}, {2, 1}}, {0, 0}, -0.5},
                                {{{-3}}, {0}, -1.5}};
  for (const Case &known : cases) {
    for (const Given given : {Given::kMatrix, Given::kProducts, Given::kGradient}) {
      Quadratic problem(csr_from_dense(known.hessian), known.g, {.given = given});
      for (const std::string &method : kExactMethods) {
        SCOPED_TRACE(method);
        EXPECT_NEAR(problem.step_value(method, 1), known.value, 1e-7 * -known.value);
        EXPECT_NEAR(problem.statistic("model_value"), known.value, 1e-6 * -known.value);
      }
    }
  }
}

TEST(Step, IsOptimalOnRandomHardAndNearlyHardProblems) {
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    std::mt19937_64 generator(seed);
    const auto pick = [&](const Values &choices) { return choices[generator() % choices.size()]; };
    const std::size_t n = 1 + generator() % 30;
    Values eigenvalues = random_values(n, generator);
    const double spread = pick({0, 0, 3, 9});
    for (double &value : eigenvalues) value = spread > 0 ? std::pow(10, -spread * std::abs(value)) : 1 + value;
    std::sort(eigenvalues.begin(), eigenvalues.end());
    const double closeness = pick({1, 1, 1e-5, 1e-10, 0});
    for (std::size_t k = 1; k < std::min<std::size_t>(n, 3); ++k)
      eigenvalues[k] = eigenvalues[0] + closeness * (eigenvalues[k] - eigenvalues[0]);
    const double shift = pick({0, 0, 1, 1, 2, 100}) * eigenvalues[0] + pick({0, 0, 0, 1});
    const double size = pick({1, 1, 1e-12, 1e12});
    for (double &value : eigenvalues) value = size * (value - shift);

    const Dense hessian = rotated(eigenvalues, generator);
    const auto spectrum = symmetric_eigenpairs(hessian);
    Values g = nearly_orthogonal(random_values(n, generator), spectrum, pick({1, 1, 1e-3, 1e-6, 1e-10, 0, 0}));
    const double slope = size * pick({1, 1, 1, 1e-4, 1e-9, 1e4, 0});
    for (double &entry : g) entry *= slope;
    Quadratic problem(csr_from_dense(hessian), g, {});
    expect_optimal(problem, spectrum, g, pick({1e-6, 0.1, 1, 10, 1e3, 1e6}));
  }
}

TEST(Step, IsOptimalWhateverTheCoarseLevelsSee) {
  constexpr Index kSide = 17;
  std::mt19937_64 generator(1);
  int problems = 0;
  for (const auto &[name, matrix] : awkward_matrices(kSide)) {
    SCOPED_TRACE(name);
    const auto spectrum = symmetric_eigenpairs(dense_copy(matrix));
    const Values any = random_values(kSide * kSide, generator);
    for (const Values &g : {any, Values(any.size(), 1), Values(any.size(), 0), nearly_orthogonal(any, spectrum, 0),
                            nearly_orthogonal(any, spectrum, 1e-4)}) {
      SCOPED_TRACE(g[0]);
      for (const Quadratic::Form form : {Quadratic::Form{kSide}, {.nx = kSide, .user_levels = true}, {}}) {
        SCOPED_TRACE(form.nx + form.user_levels);
        Quadratic problem(matrix, g, form);
        expect_optimal(problem, spectrum, g, ++problems % 2 == 0 ? 3 : 1e4);
      }
    }
  }
}

TEST(Step, KeepsItsAccuracyAtExtremeScales) {
  for (const std::string &method : kExactMethods) {
    SCOPED_TRACE(method);
    Quadratic convex(csr_from_dense({{2, 1}, {1, 2}}), {3, 0}, {});
    EXPECT_NEAR(convex.step_value(method, 1e300), -3, 1e-9);
    EXPECT_NEAR(convex.step_value(method, 1e-200), -3e-200, 1e-209);
    Quadratic singular(csr_from_dense({{1, 1}, {1, 1}}), {1, 1}, {});
    EXPECT_NEAR(singular.step_value(method, 1e12), -0.5, 1e-7);
    Quadratic saddle(csr_from_dense({{1, 2}, {2, 1}}), {1e-200, 0}, {});
    EXPECT_NEAR(saddle.step_value(method, 1e100), -0.5e200, 1e193);
    Quadratic graded(csr_from_dense({{1e20, 0, 0}, {0, -1e-3, 0}, {0, 0, 1e-3}}), {1, 0, 1e-3}, {});
    if (method != "subproblem=gltr") {  // products alone cannot resolve 1e-23 of the norm
      EXPECT_NEAR(graded.step_value(method, 1), -0.75e-3, 1e-10);
    }
  }
}

// With M = B'B and H = B'DB, the step t = Bs solves the Euclidean problem in D.
TEST(MoreSorensen, HonoursANormMatrix) {
  const Dense factor{{2, 1, 0}, {0, 0.1, -1}, {0, 0, 5}};
  const Values eigenvalues{-2, 1, 3};
  Dense hessian(3, Values(3)), norm = hessian, diagonal = hessian;
  for (int k = 0; k < 3; ++k) {
    diagonal[k][k] = eigenvalues[k];
    for (int entry = 0; entry < 9; ++entry) {
      const double term = factor[k][entry / 3] * factor[k][entry % 3];
      norm[entry / 3][entry % 3] += term;
      hessian[entry / 3][entry % 3] += eigenvalues[k] * term;
    }
  }
  Workspace workspace;
  const auto h = matrix_from_dense(workspace, hessian), m = matrix_from_dense(workspace, norm);
  MoreSorensen solver(*h, m.get());
  for (const Values &plain : Dense{{1, 1, 1}, {0, 1, 1}, {1e-7, 1, 1}, {0, 0, 0}}) {
    Values g(3);
    for (int entry = 0; entry < 9; ++entry) g[entry % 3] += factor[entry / 3][entry % 3] * plain[entry / 3];
    for (const double radius : {0.1, 2.0}) {
      const Step step = solver.solve(vector_from(h->space(), g), radius);
      const double best = optimal_value(symmetric_eigenpairs(diagonal), plain, radius);
      EXPECT_NEAR(-step.predicted_decrease, best, -1e-7 * best);
      EXPECT_NEAR(step.norm, radius, 1e-12);
    }
  }
}

TEST(Step, NamesWhatIsWrongWithItsInput) {
  Values s(2);
  const auto expect_failure = [&](mlopt_solver *solver, double radius, int status, const char *cause) {
    EXPECT_EQ(mlopt_trust_region_step(solver, nullptr, radius, s.data()), status);
    EXPECT_NE(std::string(mlopt_last_error()).find(cause), std::string::npos) << mlopt_last_error();
  };
  const Csr identity = csr_from_dense({{1, 0}, {0, 1}});
  Quadratic sound(identity, {1, 1}, {});
  for (const double radius : {0.0, -1.0, kInfinity, kNotANumber, 1e-310})
    expect_failure(sound.solver(""), radius, MLOPT_ERROR_ARGUMENT, "radius");
  Quadratic::check(mlopt_problem_set_bounds(sound.problem(), Values{-1, -1}.data(), nullptr));
  expect_failure(sound.solver(""), 1, MLOPT_ERROR_UNSUPPORTED, "bounds");

  Quadratic bad_gradient(identity, {1, kNotANumber}, {.given = Given::kProducts});
  expect_failure(bad_gradient.solver(""), 1, MLOPT_ERROR_NOT_FINITE, "NaN");
  Quadratic bad_hessian(identity, {1, 1}, {.given = Given::kProducts});
  const auto undefined = [](int, int64_t n, const double *, const double *, double *hv, void *) {
    std::fill_n(hv, n, kNotANumber);
    return 0;
  };
  Quadratic::check(mlopt_problem_set_hessian_vector(bad_hessian.problem(), undefined, nullptr));
  for (const std::string &method : kExactMethods)
    expect_failure(bad_hessian.solver(method), 1, MLOPT_ERROR_NOT_FINITE, "Hessian");
}

// The eigenvalues spread over twelve decades, which is beyond a Krylov method.
TEST(Step, RecoversTheEntriesWhenProductsAreTooSlow) {
  constexpr Index kSize = 300;
  const auto eigenvalue = [](Index i, Index) { return std::pow(10, 0.04 * static_cast<double>(i)) - 3; };
  const Csr matrix = star(kSize, 1, 0, eigenvalue);
  const Values g(kSize, 1);
  Quadratic problem(matrix, g, {.given = Given::kProducts});
  const double best = optimal_value(symmetric_eigenpairs(dense_copy(matrix)), g, 10);
  EXPECT_NEAR(problem.step_value("", 10), best, -1e-6 * best);
  double lowest = 0;
  Quadratic::check(mlopt_smallest_eigenpair(problem.solver(""), nullptr, &lowest, nullptr));
  EXPECT_NEAR(lowest, -2, 2e-8);
}

Csr indefinite_laplacian(Index side) {
  return star(side, side, -1, [side](Index, Index) { return 4 - 60.0 / static_cast<double>(side * side); });
}

TEST(Step, FollowsItsOptions) {
  constexpr Index kSide = 63;
  Quadratic problem(indefinite_laplacian(kSide), Values(kSide * kSide, 1e-3), {.nx = kSide});
  const auto count = [&](const std::string &options, const char *name) {
    problem.step_value(options, 5);
    return problem.statistic(name);
  };
  const double best = problem.step_value("subproblem=ms", 5);
  const double multiplier = problem.statistic("multiplier");
  EXPECT_GT(problem.statistic("factorizations"), 0);
  EXPECT_NEAR(problem.step_value("", 5), best, -1e-9 * best);
  EXPECT_EQ(problem.word("subproblem"), "mms");
  EXPECT_EQ(problem.statistic("factorizations"), 0);
  EXPECT_NEAR(problem.statistic("multiplier"), multiplier, 1e-5 * multiplier);
  EXPECT_GT(problem.step_value("subproblem=tcg", 5), best * (1 - 1e-3));
  EXPECT_EQ(count("subproblem=gltr", "restrictions"), 0);

  const double updates = count("", "multiplier_updates"), iterations = count("", "iterations");
  EXPECT_GT(count("mms_variant=naive", "multiplier_updates"), updates);
  EXPECT_LT(count("mms_variant=newton", "multiplier_updates"), updates);
  EXPECT_LT(count("subproblem_rtol=0.1", "multiplier_updates"), updates);
  EXPECT_LT(count("mms_sweeps=4", "iterations"), iterations);

  Values s(kSide * kSide);
  for (const std::string method : {"subproblem=mms", "subproblem=gltr"}) {
    EXPECT_EQ(
        mlopt_trust_region_step(problem.solver(method + " subproblem_max_iterations=2"), nullptr, 5, s.data()),
        MLOPT_STOP_ITERATIONS);
    EXPECT_LE(inner(s, s), 25.000001);
    EXPECT_LT(problem.model(s), 0);
  }
}

TEST(Step, TakesWorkAndVectorsThatDoNotGrowWithTheGrid) {
  const auto figure = [](Index side, const char *options, const char *name) {
    Quadratic problem(indefinite_laplacian(side), Values(side * side, std::pow(side, -3)), {.nx = side});
    problem.step_value(options, 0.1);
    return problem.statistic(name);
  };
  EXPECT_LT(figure(255, "subproblem=mms", "work"), 1.3 * figure(63, "subproblem=mms", "work"));
  EXPECT_GT(figure(127, "subproblem=gltr", "iterations"), 100);
  EXPECT_LT(figure(127, "subproblem=gltr", "workspace_bytes"), 30 * sizeof(double) * 127 * 127);
}

}  // namespace
}  // namespace mlopt::test
