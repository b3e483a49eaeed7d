// The TAO type mlopt, and the calls that the library exports.
#include <petsc/private/taoimpl.h>

#include "mlopt_petsc.h"
#include "petsc/handle.hpp"
#include "petsc/tao_defaults.hpp"
#include "petsc/tao_problem.hpp"
#include "petsc/tao_solver.hpp"

namespace mlopt::petsc {
namespace {

TaoSolver &solver_of(Tao tao) { return *static_cast<TaoSolver *>(tao->data); }

// Named, since PETSc's traceback shows the name.
PetscErrorCode solve(Tao tao) {
  return guarded([&] { solver_of(tao).solve(tao); });
}

PetscErrorCode view(Tao tao, PetscViewer viewer) {
  return guarded([&] { solver_of(tao).view(viewer); });
}

PetscErrorCode set_from_options(Tao tao, PetscOptionItems *items) {
  return guarded([&] { solver_of(tao).set_from_options(items); });
}

PetscErrorCode set_up(Tao tao) {
  return guarded([&] { solver_of(tao).provide_gradient(tao); });
}

PetscErrorCode destroy(Tao tao) {
  return guarded([&] { delete static_cast<TaoSolver *>(std::exchange(tao->data, nullptr)); });
}

PetscErrorCode create(Tao tao) {
  tao->ops->setup = set_up;
  tao->ops->solve = solve;
  tao->ops->view = view;
  tao->ops->setfromoptions = set_from_options;
  tao->ops->destroy = destroy;
  return guarded([&] {
    restore_defaults(tao);
    tao->data = new TaoSolver;
  });
}

}  // namespace
}  // namespace mlopt::petsc

PetscErrorCode mlopt_petsc_register(void) { return TaoRegister(TAOMLOPT, mlopt::petsc::create); }

PetscErrorCode mlopt_petsc_set_interpolations(Tao tao, PetscInt count, const Mat interpolations[]) {
  using mlopt::fail;
  return mlopt::petsc::guarded([&] {
    if (tao == nullptr) fail(MLOPT_ERROR_ARGUMENT, "tao is NULL");
    if (count < 0 || count >= mlopt::kMaxLevels) {
      fail(MLOPT_ERROR_ARGUMENT, "count is ", count, "; expected 0 to ", mlopt::kMaxLevels - 1);
    }
    for (PetscInt level = 0; level < count; ++level) {
      if (interpolations == nullptr || interpolations[level] == nullptr) {
        fail(MLOPT_ERROR_ARGUMENT, "interpolation ", level, " is NULL");
      }
    }
    mlopt::petsc::set_interpolations(tao, {interpolations, static_cast<std::size_t>(count)});
  });
}

// PETSc calls this when -dll_append loads libmlopt_petsc.so.
extern "C" PetscErrorCode PetscDLLibraryRegister_mlopt_petsc(void) { return mlopt_petsc_register(); }
