// Bad input and failing routines, which give the same error on every process.
#include "expectations.hpp"

namespace mlopt::petsc::test {
namespace {

void spoil_one_entry(Vec vec) {
  double *entries = nullptr;
  check(VecGetArray(vec, &entries));
  if (is_last_process()) entries[0] = kNotANumber;
  check(VecRestoreArray(vec, &entries));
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

TEST(Tao, VectorsAndMatricesThatDoNotFitAreRefused) {
  Energy energy({.mesh = {.shape = {201}, .layout = Layout::kRows}});
  const Handle<Mat> spoiled = energy.mesh.mat_of(PETSC_DECIDE, 101, [](PetscInt row) {
    return std::map<PetscInt, double>{{row / 2, row == 200 ? kNotANumber : 1}};
  });
  const Mat interpolations[] = {spoiled};
  check(mlopt_petsc_set_interpolations(energy.tao, 1, interpolations));
  expect_error(energy, "", PETSC_ERR_ARG_WRONG, "interpolation 0 holds a NaN");
  check(mlopt_petsc_set_interpolations(energy.tao, 0, nullptr));

  const Mesh other({.shape = {20}, .layout = Layout::kRows});
  check(TaoSetHessian(
      energy.tao, other.laplacian, other.laplacian,
      [](Tao, Vec, Mat, Mat, void *) { return static_cast<PetscErrorCode>(0); }, nullptr));
  expect_error(energy, "", PETSC_ERR_ARG_WRONG, "the Hessian's rows and columns");
  check(TaoSetObjectiveAndGradient(energy.tao, other.model, nullptr, nullptr));
  expect_error(energy, "", PETSC_ERR_ARG_WRONG, "the gradient vector");
}

}  // namespace
}  // namespace mlopt::petsc::test
