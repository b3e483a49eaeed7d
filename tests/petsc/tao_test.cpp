// The TAO type, used as a TAO program would, on energies whose minimizer is known.
#include "expectations.hpp"

namespace mlopt::petsc::test {
namespace {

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

TEST(Tao, APreconditioningMatrixGivesLevelsWithoutADm) {
  for (const HessianForm form :
       {HessianForm::kShellWithPreconditioner, HessianForm::kPetscDifferencesWithPreconditioner}) {
    EXPECT_LT(expect_solved({.mesh = {.shape = {40, 34}, .layout = Layout::kRows}, .hessian = form}), 60);
  }
}

TEST(Tao, GamgTakesItsOptions) {
  Energy energy({.mesh = {.layout = Layout::kRows}});
  expect_solved(energy, "-tao_mlopt_pc_gamg_coarse_eq_limit 400");
  EXPECT_TRUE(shows(energy, "level 1: "));
  EXPECT_FALSE(shows(energy, "level 2: "));
}

// As a program does that does not link the library.
TEST(Tao, InterpolationsMayBeComposedByName) {
  Energy energy({.mesh = {.shape = {201}, .layout = Layout::kRows}});
  const Handle<Mat> thirds = energy.mesh.mat_of(PETSC_DECIDE, 67, [](PetscInt row) {
    return std::map<PetscInt, double>{{row / 3, 1}};
  });
  check(PetscObjectCompose(as_object(energy.tao.get()), "mlopt_interpolation_0", as_object(thirds.get())));
  expect_solved(energy, "-tao_mlopt_coarsening geometric");
  EXPECT_TRUE(shows(energy, "level 1: 67 unknowns"));
}

TEST(Tao, OneTaoSolvesOnOneMeshAfterAnother) {
  const auto squares = [](Tao, Vec x, double *f, Vec g, void *) {
    check(VecCopy(x, g));
    check(VecShift(g, -3));
    check(VecDot(g, g, f));
    return VecScale(g, 2);
  };
  Energy energy({.mesh = {.shape = {9}}, .hessian = HessianForm::kNone});
  check(TaoSetObjectiveAndGradient(energy.tao, nullptr, squares, nullptr));
  for (const PetscInt size : {9, 4000, 20}) {
    const Mesh mesh({.shape = {size}});
    Vec g = nullptr;
    PetscInt gradient_size = 0;
    double sum = 0;
    check(TaoSetSolution(energy.tao, mesh.model));
    EXPECT_EQ(energy.solve(), 0);
    check(VecSum(mesh.model, &sum));
    EXPECT_NEAR(sum / size, 3, kAccuracy);
    check(TaoGetGradient(energy.tao, &g, nullptr, nullptr));
    check(VecGetSize(g, &gradient_size));
    EXPECT_EQ(gradient_size, size);
  }
}

// The first and last columns start at their final values, and the program zeroes their gradient.
TEST(Tao, UnknownsWhoseGradientIsZeroedStayWhereTheyAre) {
  for (const std::string method : {"auto", "rmtr", "newton", "lbfgs"}) {
    const Layout layout = method == "newton" ? Layout::kLastProcessEmpty : Layout::kDmda;
    Energy energy({.mesh = {.shape = {16, 13}, .layout = layout}, .hessian = HessianForm::kNone});
    const Handle<Vec> inside =
        energy.mesh.vec_of([&](PetscInt row) { return energy.mesh.node(row)[0] % 15 == 0 ? 0 : 1; });
    check(VecPointwiseMult(energy.x, inside, energy.minimizer));
    check(VecAYPX(energy.x, -1, energy.minimizer));
    energy.after_evaluation = [&](Vec, double *, Vec g) { return VecPointwiseMult(g, g, inside); };
    expect_solved(energy, "-tao_mlopt_method " + method);
  }
}

// f = (x - 2)^2 + (y - max(x - 1, 0))^2 max(x - 1, 0)^2 does not depend on y near the start.
TEST(Tao, AnUnknownThatComesIntoPlayLaterIsNotHeld) {
  const auto hinge = [](Tao, Vec point, double *f, Vec g, void *) {
    const PetscInt indices[] = {0, 1};
    double at[2];
    check(VecGetValues(point, 2, indices, at));
    const double excess = std::max(at[0] - 1, 0.0);
    const double product = (at[1] - excess) * excess;
    const double slopes[] = {2 * (at[0] - 2 + product * (at[1] - 2 * excess)), 2 * product * excess};
    *f = std::pow(at[0] - 2, 2) + product * product;
    return VecSetValues(g, 2, indices, slopes, INSERT_VALUES);
  };
  const auto counts_on = [](Tao tao, void *calls) {
    PetscInt iteration = 0;
    check(TaoGetIterationNumber(tao, &iteration));
    EXPECT_EQ(iteration, (*static_cast<int *>(calls))++);
    return static_cast<PetscErrorCode>(0);
  };
  Handle<Vec> x;
  Handle<Tao> tao;
  int calls = 0;
  double sum = 0;
  check(VecCreateSeq(PETSC_COMM_SELF, 2, x.out()));
  check(TaoCreate(PETSC_COMM_SELF, tao.out()));
  check(TaoSetType(tao, TAOMLOPT));
  check(TaoSetSolution(tao, x));
  check(TaoSetObjectiveAndGradient(tao, nullptr, hinge, nullptr));
  check(kSetMonitor(tao, counts_on, &calls, nullptr));
  check(TaoSolve(tao));
  check(VecSum(x, &sum));
  EXPECT_NEAR(sum, 2 + 1, kAccuracy);
}

}  // namespace
}  // namespace mlopt::petsc::test
