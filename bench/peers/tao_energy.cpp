#include "tao_energy.hpp"

#include <numeric>

namespace mlopt::bench {
namespace {

// Calls visit(row, the column of each of its entries). The column is -1 if the entry reaches beyond the grid.
template <class Visit>
void for_each_row(const gallery::SlicedProblem &problem, gallery::Slices slices, Visit visit) {
  const gallery::Grid &grid = problem.grid();
  const std::vector<gallery::Offset> stencil = problem.stencil();
  std::vector<PetscInt> columns(stencil.size());
  for (int64_t row = problem.slice_start(slices.begin), end = problem.slice_start(slices.end); row < end;) {
    if (const gallery::SparseRows *pattern = problem.sparsity()) {
      const auto first = pattern->columns.begin();
      columns.assign(first + pattern->row_start[row], first + pattern->row_start[row + 1]);
      visit(row++, columns);
      continue;
    }
    for (gallery::Node node = grid.node(row); node[0] < grid.axes[0].count; ++node[0]) {
      for (size_t k = 0; k < stencil.size(); ++k) {
        const gallery::Node other = gallery::shifted(node, stencil[k]);
        columns[k] = grid.contains(other) ? grid.number(other) : -1;
      }
      visit(row++, columns);
    }
  }
}

}  // namespace

TaoEnergy::TaoEnergy(const Problem &problem) : slab_(problem) {
  if (problem.sparsity() == nullptr && problem.grid().fields != 1) {
    throw std::invalid_argument("this program takes problems with a pattern, or with one field on a grid");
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
    const int64_t batch = problem.grid().dims == 3 ? 1 : 32;
    std::vector<double> values;
    for (int64_t begin = slab_.slices.begin; begin < slab_.slices.end; begin += batch) {
      const gallery::Slices slices{begin, std::min(begin + batch, slab_.slices.end)};
      values.resize(problem.entry_start(slices.end) - problem.entry_start(begin));
      problem.hessian_slices(slices, u + (problem.slice_start(begin) - slab_.first()), values.data());
      const double *entries = values.data();
      for_each_row(problem, slices, [&](PetscInt row, const std::vector<PetscInt> &columns) {
        require(MatSetValues(hessian, 1, &row, std::ssize(columns), columns.data(), entries, INSERT_VALUES));
        entries += columns.size();
      });
    }
    PetscCall(MatAssemblyBegin(hessian, MAT_FINAL_ASSEMBLY));
    return MatAssemblyEnd(hessian, MAT_FINAL_ASSEMBLY);
  });
}

void TaoEnergy::create_hessian() {
  const PetscInt n = slab_.size();
  std::vector<PetscInt> local(n);
  std::vector<PetscInt> remote(n);
  for_each_row(slab_.problem, slab_.slices, [&, first = slab_.first()](PetscInt row, const auto &columns) {
    for (const PetscInt column : columns) {
      if (column >= 0) ++(column >= first && column < first + n ? local : remote)[row - first];
    }
  });
  require(MatCreateAIJ(PETSC_COMM_WORLD, n, n, PETSC_DETERMINE, PETSC_DETERMINE, 0, local.data(), 0, remote.data(),
                       hessian_.address()));
  for (const MatOption option : {MAT_NO_OFF_PROC_ENTRIES, MAT_SYMMETRIC, MAT_SYMMETRY_ETERNAL}) {
    require(MatSetOption(hessian_, option, PETSC_TRUE));
  }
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
  create_hessian();
  require(TaoSetHessian(tao, hessian_, hessian_, entries, this));
}

}  // namespace mlopt::bench
