// The TAO type, used as a TAO program would, on energies whose minimizer is known.
#include <gtest/gtest.h>

#include "energy.hpp"

namespace mlopt::petsc::test {
namespace {

constexpr double kAccuracy = 2e-6;

bool shows(const Energy &energy, const std::string &words) {
  return energy.view().find(words) != std::string::npos;
}

void expect_solved(Energy &energy, const std::string &options = "") {
  EXPECT_EQ(energy.solve(options), 0) << options;
  EXPECT_GT(energy.reason(), 0) << options << "\n" << energy.view();
  EXPECT_LT(energy.error(), kAccuracy) << options;
}

// Returns the inner iterations.
PetscInt expect_solved(const EnergySpec &spec, const std::string &options = "") {
  Energy energy(spec);
  expect_solved(energy, options);
  return energy.inner_iterations();
}

// Expects the error on every process, with these words in its message.
void expect_error(Energy &energy, const std::string &options, int code, const std::string &words = "") {
  std::string message;
  const auto keep = [](MPI_Comm, int, const char *, const char *, PetscErrorCode raised, PetscErrorType type,
                       const char *text, void *kept) {
    if (type == PETSC_ERROR_INITIAL) *static_cast<std::string *>(kept) = text;
    return raised;
  };
  check(PetscPushErrorHandler(keep, &message));
  EXPECT_EQ(energy.solve(options), code) << message;
  check(PetscPopErrorHandler());
  EXPECT_NE(message.find(words), std::string::npos) << message;
}

void spoil_one_entry(Vec vec) {
  double *entries = nullptr;
  check(VecGetArray(vec, &entries));
  if (is_last_process()) entries[0] = kNotANumber;
  check(VecRestoreArray(vec, &entries));
}

TEST(Tao, EveryMethodAndSubproblemRuns) {
  const MeshSpec mesh{.shape = {14, 11}};
  for (const std::string method : {"auto", "rmtr", "newton", "lbfgs"}) {
    SCOPED_TRACE(method);
    expect_solved({.mesh = mesh}, "-tao_mlopt_method " + method);
    if (method != "lbfgs") expect_solved({.mesh = mesh, .bounded = true}, "-tao_mlopt_method " + method);
    expect_solved({.mesh = {.shape = {14, 11}, .layout = Layout::kLastProcessEmpty}},
                  "-tao_mlopt_method " + method);
  }
  for (const std::string subproblem : {"tcg", "gltr", "ms", "mms"}) {
    Energy energy({.mesh = mesh});
    expect_solved(energy, "-tao_mlopt_method newton -tao_mlopt_subproblem " + subproblem);
    EXPECT_TRUE(shows(energy, "  subproblem: " + subproblem));
  }
}

TEST(Tao, EveryFormOfTheHessianGivesMultigridSpeed) {
  using enum HessianForm;
  for (const HessianForm form :
       {kAij, kSymmetricBlocks, kShell, kShellWithPreconditioner, kPetscDifferences, kNone}) {
    SCOPED_TRACE(static_cast<int>(form));
    Energy energy({.mesh = {.shape = {40, 34}}, .hessian = form, .separate_routines = form == kShell});
    expect_solved(energy);
    EXPECT_LT(energy.inner_iterations(), 40);
    EXPECT_TRUE(shows(energy, "coarsening: geometric"));
    expect_solved({.hessian = form, .bounded = true});
    expect_solved({.mesh = {.shape = {12, 11}, .layout = Layout::kLastProcessEmpty}, .hessian = form});
  }
}

TEST(Tao, EveryKindOfDmdaGivesMultigridSpeed) {
  const MeshSpec meshes[] = {{.shape = {1026}},
                             {.shape = {66, 34}, .side = Side::kFree},
                             {.shape = {45, 38}, .side = Side::kPeriodic},
                             {.shape = {300, 2}},
                             {.shape = {50, 50}, .conductivity = {1, 1e-3, 1}},
                             {.shape = {12, 15, 10}, .fields = 2},
                             {.shape = {3, 3}}};
  for (const MeshSpec &mesh : meshes) {
    SCOPED_TRACE(mesh.shape[0]);
    EXPECT_LT(expect_solved({.mesh = mesh}, "-tao_mlopt_coarsening geometric"), 45);
  }
  const EnergySpec plate{
      .mesh = {.shape = {48, 48}, .stencil_width = 2}, .quadratic = 0, .quartic = 0, .fourth_order = true};
  EXPECT_LT(expect_solved(plate, "-tao_mlopt_coarsening geometric"), 60);
}

TEST(Tao, WithoutADmLevelsAreAlgebraic) {
  for (const bool bounded : {false, true}) {
    Energy energy({.mesh = {.shape = {50, 40}, .layout = Layout::kRows}, .bounded = bounded});
    expect_solved(energy);
    EXPECT_TRUE(shows(energy, "coarsening: algebraic"));
    EXPECT_TRUE(shows(energy, "level 2: "));
  }
}

TEST(Tao, GivenLevelsMayLeaveProcessesEmpty) {
  Energy energy({.mesh = {.shape = {201}, .layout = Layout::kRows}});
  const Handle<Mat> linear = energy.mesh.mat_of(is_last_process() ? 101 : 0, 101, [](PetscInt row) {
    return std::vector<std::pair<PetscInt, double>>{{row / 2, 0.5}, {(row + 1) / 2, 0.5}};
  });
  const Mat twice[] = {linear, linear};
  check(mlopt_petsc_set_interpolations(energy.tao, 2, twice));
  expect_error(energy, "", PETSC_ERR_ARG_WRONG, "interpolation 1 is 201 by 101; expected 101 rows");
  check(mlopt_petsc_set_interpolations(energy.tao, 1, twice));
  for (const std::string method : {"auto", "rmtr"}) {
    check(VecSet(energy.x, 0));
    expect_solved(energy, "-tao_mlopt_method " + method);
    EXPECT_TRUE(shows(energy, "level 1: 101 unknowns"));
  }
}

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

  Energy wrong({.scale = 1e-12});
  wrong.after_evaluation = [](Vec, double *, Vec g) { return VecScale(g, -1); };
  EXPECT_EQ(wrong.solve(), 0);
  EXPECT_EQ(wrong.reason(), TAO_DIVERGED_TR_REDUCTION);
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
  check(TaoSetMonitor(energy.tao, monitor, &calls, nullptr));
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

// Process p minimizes the sum of (x - p)^2 alone, and makes p more solves than the first.
TEST(Tao, SolvesOnItsOwnCommunicatorUnderItsOwnPrefix) {
  const auto squares = [](Tao, Vec x, double *f, Vec g, void *) {
    check(VecCopy(x, g));
    check(VecShift(g, -PetscGlobalRank));
    check(VecDot(g, g, f));
    return VecScale(g, 2);
  };
  Handle<Vec> x;
  Handle<Tao> tao;
  check(VecCreateSeq(PETSC_COMM_SELF, 5, x.out()));
  check(TaoCreate(PETSC_COMM_SELF, tao.out()));
  check(TaoSetOptionsPrefix(tao, "inner_"));
  check(TaoSetSolution(tao, x));
  check(TaoSetObjectiveAndGradient(tao, nullptr, squares, nullptr));
  check(PetscOptionsInsertString(nullptr, "-inner_tao_type mlopt -tao_mlopt_max_iterations 0"));
  check(TaoSetFromOptions(tao));
  check(PetscOptionsClear(nullptr));
  EXPECT_TRUE(has_type(tao.get(), TAOMLOPT));
  for (int solve = 0; solve <= PetscGlobalRank; ++solve) {
    double sum = 0;
    check(VecSet(x, -4));
    check(TaoSolve(tao));
    check(VecSum(x, &sum));
    EXPECT_NEAR(sum, 5 * PetscGlobalRank, 1e-7);
  }
}

TEST(Tao, ANanOnOneProcessShortensTheStepOrFailsEverywhere) {
  for (const bool in_gradient : {false, true}) {
    for (const int spoiled_call : {0, 1}) {
      Energy energy({});
      int call = 0;
      energy.after_evaluation = [&](Vec, double *f, Vec g) {
        if (call++ != spoiled_call) return 0;
        if (in_gradient) spoil_one_entry(g);
        if (!in_gradient && is_last_process()) *f = kNotANumber;
        return 0;
      };
      if (spoiled_call == 0) {
        expect_error(energy, "", PETSC_ERR_FP, "start");
        EXPECT_EQ(energy.reason(), TAO_DIVERGED_NAN);
      }
      expect_solved(energy);
    }
  }
  Energy energy({});
  energy.after_hessian = [&](Mat hessian) {
    spoil_one_entry(energy.minimizer);
    return MatDiagonalSet(hessian, energy.minimizer, ADD_VALUES);
  };
  expect_error(energy, "", PETSC_ERR_FP, "Hessian");
}

TEST(Tao, AnErrorOnOneProcessIsReturnedOnAll) {
  Energy energy({});
  energy.after_evaluation = [&](Vec, double *, Vec) {
    return energy.iterations() == 1 && is_last_process() ? PETSC_ERR_USER : 0;
  };
  expect_error(energy, "", PETSC_ERR_USER);
  EXPECT_LT(energy.objective(), 0);
  energy.after_evaluation = nullptr;
  energy.after_hessian = [&](Mat) { return is_last_process() ? PETSC_ERR_FILE_READ : 0; };
  expect_error(energy, "", PETSC_ERR_FILE_READ);
  energy.after_hessian = nullptr;
  expect_solved(energy);
}

TEST(Tao, BadInputIsAnErrorThatNamesIt) {
  Energy energy({.mesh = {.layout = Layout::kRows}});
  expect_error(energy, "-tao_mlopt_method simplex", PETSC_ERR_ARG_WRONG, "simplex");
  expect_error(energy, "-tao_mlopt_coarsening geometric", PETSC_ERR_SUP, "DMDA");
  const Handle<Vec> lower = energy.mesh.vec_of([](PetscInt row) { return row == 490 ? 2 : -1; });
  check(TaoSetVariableBounds(energy.tao, lower, energy.minimizer));
  expect_error(energy, "-tao_mlopt_coarsening auto", PETSC_ERR_ARG_WRONG, "unknown 490: lower 2");
  const auto constraint = [](Tao, Vec, Vec c, void *) { return VecSet(c, 0); };
  check(TaoSetEqualityConstraintsRoutine(energy.tao, lower, constraint, nullptr));
  expect_error(energy, "", PETSC_ERR_SUP, "constraints");
}

}  // namespace
}  // namespace mlopt::petsc::test
