// When the TAO type stops, with which reason, and what TAO's monitors see on the way.
#include "expectations.hpp"

namespace mlopt::petsc::test {
namespace {

TEST(Tao, DefaultsDoNotDependOnTheScaleOfF) {
  for (const double scale : {1e-12, 1e12}) expect_solved({.scale = scale});
}

TEST(Tao, NoiseBelowTheToleranceConvergesAndAWrongGradientDoesNot) {
  Energy noisy({.amplitude = 0});
  int call = 0;
  noisy.after_evaluation = [&](Vec, double *, Vec g) {
    ++call;
    return VecAXPY(g, 1e-11, noisy.mesh.vec_of([&](PetscInt row) { return std::sin(call * (row + 1.0)); }));
  };
  check(VecSet(noisy.x, 1));
  expect_solved(noisy);
  EXPECT_LT(noisy.iterations(), 50);

  // Either size of f lets TAO's default test pass at the start.
  for (const auto &[scale, offset] : {std::pair{1e-12, 0.0}, {1.0, 1e9}}) {
    Energy wrong({.scale = scale});
    wrong.after_evaluation = [shift = offset](Vec, double *f, Vec g) {
      *f += shift;
      return VecScale(g, -1);
    };
    EXPECT_EQ(wrong.solve(), 0);
    EXPECT_EQ(wrong.reason(), TAO_DIVERGED_TR_REDUCTION) << offset;
  }
}

// With a least f of zero at this scale, both of TAO's default tolerances lie below rounding.
TEST(Tao, DefaultsConvergeWhereTaosTestCannotPass) {
  for (const std::string method : {"auto", "lbfgs"}) {
    Energy energy({.mesh = {.shape = {14, 11}}, .quartic = 0, .scale = 1e12});
    const Handle<Vec> error = vec_like(energy.x);
    energy.after_evaluation = [&](Vec x, double *f, Vec g) {
      check(VecWAXPY(error, -1, energy.minimizer, x));
      check(VecDot(error, g, f));
      *f /= 2;
      return 0;
    };
    expect_solved(energy, "-tao_mlopt_method " + method);
    EXPECT_EQ(energy.reason(), TAO_CONVERGED_STEPTOL);
  }
}

TEST(Tao, TaosDefaultTestHidesNeitherAToleranceNorALimit) {
  Energy energy({});
  EXPECT_EQ(energy.solve("-tao_mlopt_gradient_atol 1e-25"), 0);
  EXPECT_EQ(energy.reason(), TAO_DIVERGED_TR_REDUCTION);
  Energy faint({.scale = 1e-12});
  EXPECT_EQ(faint.solve("-tao_max_funcs 3 -tao_mlopt_method lbfgs"), 0);
  EXPECT_EQ(faint.reason(), TAO_DIVERGED_MAXFCN);
}

TEST(Tao, ASaddleIsNotASolution) {
  const EnergySpec wells{.mesh = {.shape = {15, 15}}, .quadratic = -0.05, .amplitude = 0};
  Energy reference(wells);
  check(VecSet(reference.x, 1));
  EXPECT_EQ(reference.solve("-tao_type nls"), 0);
  for (const char *options : {"", "-tao_gatol 1e-6", "-tao_mlopt_method rmtr -tao_mlopt_curvature_check thorough",
                              "-tao_mlopt_method newton -tao_mlopt_subproblem mms"}) {
    Energy energy(wells);
    EXPECT_EQ(energy.solve(options), 0);
    EXPECT_GT(energy.reason(), 0);
    EXPECT_NEAR(energy.objective(), reference.objective(), 1e-9) << options;
  }
  EXPECT_LT(reference.objective(), -0.1);
}

TEST(Tao, TolerancesAndLimitsGiveTheirReasons) {
  const std::pair<const char *, TaoConvergedReason> cases[] = {
      {"-tao_gatol 1e-3", TAO_CONVERGED_GATOL},
      {"-tao_gatol 0 -tao_grtol 1e-4", TAO_CONVERGED_GRTOL},
      {"-tao_gatol 0 -tao_grtol 0 -tao_gttol 1e-3", TAO_CONVERGED_GTTOL},
      {"-tao_fmin -1", TAO_CONVERGED_MINF},
      {"-tao_steptol 0.1", TAO_CONVERGED_STEPTOL},
      {"-tao_mlopt_solution_rtol 1e-2", TAO_CONVERGED_STEPTOL},
      {"-tao_mlopt_gradient_atol 1e-3", TAO_CONVERGED_GATOL},
      {"-tao_max_it 1", TAO_DIVERGED_MAXITS},
      {"-tao_mlopt_max_iterations 1", TAO_DIVERGED_MAXITS},
      {"-tao_max_funcs 1", TAO_DIVERGED_MAXFCN},
      {"-tao_mlopt_max_seconds 0", TAO_DIVERGED_USER}};
  for (const auto &[options, reason] : cases) {
    Energy energy({});
    EXPECT_EQ(energy.solve(options), 0);
    EXPECT_EQ(energy.reason(), reason) << options;
    if (reason == TAO_DIVERGED_MAXITS) {
      EXPECT_EQ(energy.iterations(), 1);
    }
  }
}

TEST(Tao, MonitorsSeeEachIterateAndOneProcessCanStopAll) {
  Energy energy({.bounded = true});
  int calls = 0;
  const auto monitor = [](Tao tao, void *count) {
    PetscInt iteration = 0;
    double f = 0;
    double true_f = 0;
    double difference = 0;
    Vec x = nullptr;
    Vec g = nullptr;
    check(TaoGetSolutionStatus(tao, &iteration, &f, nullptr, nullptr, nullptr, nullptr));
    check(TaoGetSolution(tao, &x));
    check(TaoGetGradient(tao, &g, nullptr, nullptr));
    const Handle<Vec> true_g = vec_like(x);
    check(TaoComputeObjectiveAndGradient(tao, x, &true_f, true_g));
    check(VecAXPY(true_g, -1, g));
    check(VecNorm(true_g, NORM_INFINITY, &difference));
    EXPECT_EQ(iteration, (*static_cast<int *>(count))++);
    EXPECT_EQ(f, true_f);
    EXPECT_EQ(difference, 0);
    return TaoSetConvergedReason(tao,
                                 iteration == 2 && is_last_process() ? TAO_DIVERGED_USER : TAO_CONTINUE_ITERATING);
  };
  check(kSetMonitor(energy.tao, monitor, &calls, nullptr));
  EXPECT_EQ(energy.solve(), 0);
  EXPECT_EQ(calls, 3);
  EXPECT_EQ(energy.reason(), TAO_DIVERGED_USER);
}

TEST(Tao, TheUsersConvergenceTestDecides) {
  Energy energy({});
  const auto third_iteration = [](Tao tao, void *) {
    PetscInt iteration = 0;
    check(TaoGetIterationNumber(tao, &iteration));
    return TaoSetConvergedReason(tao, iteration == 3 ? TAO_CONVERGED_USER : TAO_CONTINUE_ITERATING);
  };
  check(TaoSetConvergenceTest(energy.tao, third_iteration, nullptr));
  EXPECT_EQ(energy.solve("-tao_gatol 1e3"), 0);
  EXPECT_EQ(energy.reason(), TAO_CONVERGED_USER);
  EXPECT_EQ(energy.iterations(), 3);
}

TEST(Tao, TheGradientNormAndTheUpdateRoutineAreUsed) {
  Energy energy({});
  int updates = 0;
  const auto update = [](Tao, PetscInt iteration, void *count) {
    EXPECT_EQ(iteration, (*static_cast<int *>(count))++);
    return static_cast<PetscErrorCode>(0);
  };
  check(TaoSetUpdate(energy.tao, update, &updates));
  check(TaoSetGradientNorm(energy.tao, energy.mesh.laplacian));
  EXPECT_EQ(energy.solve("-tao_max_it 2"), 0);
  EXPECT_EQ(updates, 2);

  Vec g = nullptr;
  double residual = 0;
  double squared = 0;
  check(TaoGetGradient(energy.tao, &g, nullptr, nullptr));
  check(TaoGetSolutionStatus(energy.tao, nullptr, nullptr, &residual, nullptr, nullptr, nullptr));
  check(MatMult(energy.mesh.laplacian, g, energy.x));
  check(VecDot(g, energy.x, &squared));
  EXPECT_NEAR(residual * residual / squared, 1, 1e-12);
}

}  // namespace
}  // namespace mlopt::petsc::test
