#include "energy.hpp"

#include <cstdio>

namespace mlopt::petsc::test {
namespace {

Energy &energy_of(void *context) { return *static_cast<Energy *>(context); }

}  // namespace

Energy::Energy(const EnergySpec &energy_spec) : spec(energy_spec), mesh(spec.mesh), matrix_(mesh.laplacian) {
  if (spec.fourth_order) {
    matrix_ = {};
    check(MatMatMult(mesh.laplacian, mesh.laplacian, MAT_INITIAL_MATRIX, PETSC_DEFAULT, matrix_.out()));
  }
  const auto hill = [&](PetscInt row) {
    double height = spec.amplitude / (1 + row % spec.mesh.fields);
    for (int axis = 0; axis < 3; ++axis) {
      height *= std::sin(PETSC_PI * (mesh.node(row)[axis] + 1) / (mesh.spec.shape[axis] + 1));
    }
    return height;
  };
  const auto excess = [&](PetscInt row) { return spec.bounded ? std::max(hill(row) - kCeiling, 0.0) : 0; };
  minimizer = mesh.vec_of([&](PetscInt row) { return std::min(hill(row), spec.bounded ? kCeiling : kInfinity); });
  load_ = mesh.vec_of([](PetscInt) { return 0; });
  x = vec_like(load_);

  // The gradient at the minimizer is zero, or negative where the ceiling holds it.
  double f = 0;
  check(evaluate(minimizer, &f, x));
  check(VecAXPBYPCZ(load_, 1 / spec.scale, 0.05, 0, x, mesh.vec_of(excess)));
  check(VecSet(x, 0));

  check(TaoCreate(PETSC_COMM_WORLD, tao.out()));
  check(TaoSetType(tao, TAOMLOPT));
  check(TaoSetSolution(tao, x));
  if (spec.bounded) check(TaoSetVariableBounds(tao, nullptr, mesh.vec_of([](PetscInt) { return kCeiling; })));
  set_routines();
  if (spec.hessian != HessianForm::kNone) set_hessian();
}

void Energy::set_routines() {
  const auto both = [](Tao, Vec point, double *f, Vec g, void *self) {
    return energy_of(self).evaluate(point, f, g);
  };
  const auto value = [](Tao, Vec point, double *f, void *self) {
    return energy_of(self).evaluate(point, f, vec_like(point));
  };
  const auto gradient = [](Tao, Vec point, Vec g, void *self) {
    double unused = 0;
    return energy_of(self).evaluate(point, &unused, g);
  };
  if (!spec.separate_routines) return check(TaoSetObjectiveAndGradient(tao, nullptr, both, this));
  check(TaoSetObjective(tao, value, this));
  check(TaoSetGradient(tao, nullptr, gradient, this));
}

void Energy::set_hessian() {
  Handle<Mat> hessian;
  if (spec.hessian == HessianForm::kPetscDifferences) {
    check(MatCreate(PETSC_COMM_WORLD, hessian.out()));
    return check(TaoSetHessian(tao, hessian, hessian, TaoDefaultComputeHessianMFFD, nullptr));
  }
  Handle<Mat> assembled;
  check(MatSetOption(matrix_, MAT_SYMMETRIC, PETSC_TRUE));
  const MatType type = spec.hessian == HessianForm::kSymmetricBlocks ? MATSBAIJ : MATSAME;
  check(MatConvert(matrix_, type, MAT_INITIAL_MATRIX, assembled.out()));
  const PetscInt own = mesh.end - mesh.first;
  if (spec.hessian == HessianForm::kPetscDifferencesWithPreconditioner) {
    const auto gradient = [](void *self, Vec point, Vec g) {
      double unused = 0;
      return energy_of(self).evaluate(point, &unused, g);
    };
    check(MatCreateMFFD(PETSC_COMM_WORLD, own, own, PETSC_DETERMINE, PETSC_DETERMINE, hessian.out()));
    check(MatMFFDSetFunction(hessian, gradient, this));
  } else if (spec.hessian == HessianForm::kShell || spec.hessian == HessianForm::kShellWithPreconditioner) {
    PetscErrorCode (*multiply)(Mat, Vec, Vec) = [](Mat shell, Vec v, Vec product) {
      Energy *self = nullptr;
      check(MatShellGetContext(shell, &self));
      check(VecPointwiseMult(product, self->curvatures(self->shell_point_), v));
      check(MatMultAdd(self->matrix_, v, product, product));
      return VecScale(product, self->spec.scale);
    };
    check(MatCreateShell(PETSC_COMM_WORLD, own, own, PETSC_DETERMINE, PETSC_DETERMINE, this, hessian.out()));
    check(MatShellSetOperation(hessian, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
  } else {
    hessian = assembled;
  }
  const auto update = [](Tao, Vec point, Mat h, Mat pre, void *self) {
    return energy_of(self).update_hessian(point, h, pre);
  };
  check(TaoSetHessian(tao, hessian, spec.hessian == HessianForm::kShell ? hessian : assembled, update, this));
}

Handle<Vec> Energy::mapped(Vec from, const std::function<double(double)> &map) const {
  Handle<Vec> to = vec_like(from);
  double *entries = nullptr;
  check(VecCopy(from, to));
  check(VecGetArray(to, &entries));
  std::transform(entries, entries + (mesh.end - mesh.first), entries, map);
  check(VecRestoreArray(to, &entries));
  return to;
}

Handle<Vec> Energy::curvatures(Vec point) const {
  return mapped(point, [&](double u) { return 2 * spec.quadratic + 12 * spec.quartic * u * u; });
}

PetscErrorCode Energy::evaluate(Vec point, double *f, Vec g) {
  // f = x'(Ax/2 + potential(x)/x - b)
  const Handle<Vec> terms = mapped(point, [&](double u) { return (spec.quadratic + spec.quartic * u * u) * u; });
  check(MatMult(matrix_, point, g));
  check(VecAXPBYPCZ(terms, 0.5, -1, 1, g, load_));
  check(VecDot(terms, point, f));
  *f *= spec.scale;
  const auto slope = [&](double u) { return (2 * spec.quadratic + 4 * spec.quartic * u * u) * u; };
  check(VecAXPBYPCZ(g, spec.scale, -spec.scale, spec.scale, mapped(point, slope), load_));
  return static_cast<PetscErrorCode>(after_evaluation ? after_evaluation(point, f, g) : 0);
}

PetscErrorCode Energy::update_hessian(Vec point, Mat hessian, Mat preconditioner) {
  shell_point_ = point;
  if (has_type(hessian, MATMFFD)) {
    check(MatMFFDSetBase(hessian, point, nullptr));
    check(MatAssemblyBegin(hessian, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(hessian, MAT_FINAL_ASSEMBLY));
  }
  if (!has_type(preconditioner, MATSHELL)) {
    const Handle<Vec> diagonal = vec_like(point);
    check(MatGetDiagonal(matrix_, diagonal));
    if (hessian == preconditioner) check(VecAXPY(diagonal, 1, curvatures(point)));
    if (spec.scale != 1) check(MatCopy(matrix_, preconditioner, SAME_NONZERO_PATTERN));
    check(MatDiagonalSet(preconditioner, diagonal, INSERT_VALUES));
    check(MatScale(preconditioner, spec.scale));
  }
  return static_cast<PetscErrorCode>(after_hessian ? after_hessian(hessian) : 0);
}

PetscErrorCode Energy::solve(const std::string &options) {
  check(PetscOptionsInsertString(nullptr, options.c_str()));
  PetscErrorCode code = TaoSetFromOptions(tao);
  if (code == 0) code = TaoSolve(tao);
  check(PetscOptionsClear(nullptr));
  return code;
}

TaoConvergedReason Energy::reason() const {
  TaoConvergedReason result = TAO_CONTINUE_ITERATING;
  check(TaoGetConvergedReason(tao, &result));
  return result;
}

PetscInt Energy::iterations() const {
  PetscInt count = 0;
  check(TaoGetIterationNumber(tao, &count));
  return count;
}

PetscInt Energy::inner_iterations() const {
  PetscInt count = 0;
  check(TaoGetLinearSolveIterations(tao, &count));
  return count;
}

double Energy::objective() const {
  double f = 0;
  check(TaoGetSolutionStatus(tao, nullptr, &f, nullptr, nullptr, nullptr, nullptr));
  return f;
}

double Energy::error() const {
  const Handle<Vec> difference = vec_like(x);
  double norm = 0;
  check(VecWAXPY(difference, -1, x, minimizer));
  check(VecNorm(difference, NORM_INFINITY, &norm));
  return norm;
}

std::string Energy::view() const {
  std::string shown(1U << 14U, '\0');
  FILE *file = fmemopen(shown.data(), shown.size() - 1, "w");
  {
    Handle<PetscViewer> viewer;
    check(PetscViewerASCIIOpenWithFILE(PETSC_COMM_WORLD, file, viewer.out()));
    check(TaoView(tao, viewer));
  }
  static_cast<void>(std::fclose(file));
  MPI_Bcast(shown.data(), static_cast<int>(shown.size()), MPI_CHAR, 0, PETSC_COMM_WORLD);
  return shown.substr(0, shown.find('\0'));
}

}  // namespace mlopt::petsc::test
