#include "tao_energy.hpp"

#include <numeric>

namespace mlopt::bench {

TaoEnergy::TaoEnergy(const Problem &problem) : slab_(problem) {
  if (problem.grid().dims == 0 || problem.grid().fields != 1) {
    throw std::invalid_argument("this program takes problems with one field on a grid");
  }
  const gallery::SlicedProblem &sliced = slab_.problem;
  const int64_t begin = sliced.slice_start(std::max<int64_t>(slab_.slices.begin - sliced.ghost_slices(), 0));
  const int64_t end = sliced.slice_start(std::min(slab_.slices.end + sliced.ghost_slices(), sliced.slice_count()));
  ghosts_before_ = slab_.first() - begin;
  Owned<IS> wanted;
  require(VecCreateMPI(PETSC_COMM_WORLD, slab_.size(), PETSC_DETERMINE, solution_.address()));
  require(VecCreateSeq(PETSC_COMM_SELF, end - begin, ghosted_.address()));
  require(ISCreateStride(PETSC_COMM_SELF, end - begin, begin, 1, wanted.address()));
  require(VecScatterCreate(solution_, wanted, ghosted_, nullptr, scatter_.address()));
}

template <class Kernel>
PetscErrorCode TaoEnergy::with_ghosts(Vec x, Kernel kernel) {
  const Stopwatch stopwatch;
  const PetscScalar *values = nullptr;
  PetscCall(VecScatterBegin(scatter_, x, ghosted_, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecScatterEnd(scatter_, x, ghosted_, INSERT_VALUES, SCATTER_FORWARD));
  PetscCall(VecGetArrayRead(ghosted_, &values));
  PetscCall(kernel(values + ghosts_before_));
  PetscCall(VecRestoreArrayRead(ghosted_, &values));
  callback_seconds_ += stopwatch.seconds();
  return 0;
}

PetscErrorCode TaoEnergy::evaluate(Vec x, PetscReal *f, Vec g) {
  return with_ghosts(x, [&](const double *u) -> PetscErrorCode {
    std::vector<double> energies(slab_.slices.end - slab_.slices.begin);
    PetscScalar *gradient = nullptr;
    if (g != nullptr) PetscCall(VecGetArrayWrite(g, &gradient));
    slab_.problem.evaluate_slices(slab_.slices, u, energies.data(), gradient);
    if (g != nullptr) PetscCall(VecRestoreArrayWrite(g, &gradient));
    *f = std::accumulate(energies.begin(), energies.end(), 0.0);
    return MPI_Allreduce(MPI_IN_PLACE, f, 1, MPI_DOUBLE, MPI_SUM, PETSC_COMM_WORLD);
  });
}

// A few slices at a time, so that the entries are still in the cache when PETSc copies them.
PetscErrorCode TaoEnergy::assemble(Vec x, Mat hessian) {
  return with_ghosts(x, [&](const double *u) -> PetscErrorCode {
    const gallery::SlicedProblem &problem = slab_.problem;
    const gallery::Grid &grid = problem.grid();
    const std::vector<gallery::Offset> stencil = problem.stencil();
    const int64_t batch = grid.dims == 2 ? 16 : 1;
    std::vector<double> values(problem.entry_start(1) * batch);
    std::vector<PetscInt> columns(stencil.size());
    for (int64_t slice = slab_.slices.begin; slice < slab_.slices.end; slice += batch) {
      const int64_t end = std::min(slice + batch, slab_.slices.end);
      PetscInt row = problem.slice_start(slice);
      problem.hessian_slices({slice, end}, u + (row - slab_.first()), values.data());
      const double *entries = values.data();
      for (const int64_t last = problem.slice_start(end); row < last;) {
        for (gallery::Node node = grid.node(row); node[0] < grid.axes[0].count; ++node[0], ++row) {
          for (size_t k = 0; k < stencil.size(); ++k) {
            const gallery::Node other = gallery::shifted(node, stencil[k]);
            columns[k] = grid.contains(other) ? grid.number(other) : -1;
          }
          PetscCall(MatSetValues(hessian, 1, &row, std::ssize(columns), columns.data(), entries, INSERT_VALUES));
          entries += stencil.size();
        }
      }
    }
    PetscCall(MatAssemblyBegin(hessian, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(hessian, MAT_FINAL_ASSEMBLY);
  });
}

void TaoEnergy::set_bounds(Tao tao) const {
  const gallery::Bounds bounds = slab_.problem.bounds();
  if (bounds.lower.empty() && bounds.upper.empty()) return;
  const auto own_part = [&](const std::vector<double> &bound, double none) {
    Owned<Vec> part;
    PetscScalar *values = nullptr;
    require(VecDuplicate(solution_, part.address()));
    require(VecGetArrayWrite(part, &values));
    for (int64_t i = 0, n = slab_.size(), first = slab_.first(); i < n; ++i) {
      values[i] = bound.empty() ? none : std::clamp<double>(bound[first + i], PETSC_NINFINITY, PETSC_INFINITY);
    }
    require(VecRestoreArrayWrite(part, &values));
    return part;
  };
  require(
      TaoSetVariableBounds(tao, own_part(bounds.lower, PETSC_NINFINITY), own_part(bounds.upper, PETSC_INFINITY)));
}

void TaoEnergy::attach(Tao tao, bool with_hessian) {
  const auto objective = [](Tao, Vec x, PetscReal *f, void *self) {
    return static_cast<TaoEnergy *>(self)->evaluate(x, f, nullptr);
  };
  const auto both = [](Tao, Vec x, PetscReal *f, Vec g, void *self) {
    return static_cast<TaoEnergy *>(self)->evaluate(x, f, g);
  };
  const auto entries = [](Tao, Vec x, Mat hessian, Mat, void *self) {
    return static_cast<TaoEnergy *>(self)->assemble(x, hessian);
  };
  require(TaoSetSolution(tao, solution_));
  require(TaoSetObjective(tao, objective, this));
  require(TaoSetObjectiveAndGradient(tao, nullptr, both, this));
  set_bounds(tao);
  if (!with_hessian) return;

  // Only the rows near the slab's two ends reach another rank.
  const PetscInt n = slab_.size();
  const auto width = static_cast<PetscInt>(slab_.problem.stencil().size());
  const int64_t rim = std::min<int64_t>(slab_.problem.slice_start(1) * slab_.problem.ghost_slices(), n);
  std::vector<PetscInt> remote(n);
  std::fill_n(remote.begin(), rim, std::min<PetscInt>(width, slab_.problem.unknowns() - n));
  std::fill_n(remote.rbegin(), rim, remote.empty() ? 0 : remote[0]);
  require(MatCreateAIJ(PETSC_COMM_WORLD, n, n, PETSC_DETERMINE, PETSC_DETERMINE, std::min(width, n), nullptr, 0,
                       remote.data(), hessian_.address()));
  require(MatSetOption(hessian_, MAT_NO_OFF_PROC_ENTRIES, PETSC_TRUE));
  require(MatSetOption(hessian_, MAT_SYMMETRIC, PETSC_TRUE));
  require(MatSetOption(hessian_, MAT_SYMMETRY_ETERNAL, PETSC_TRUE));
  require(TaoSetHessian(tao, hessian_, hessian_, entries, this));
}

}  // namespace mlopt::bench
