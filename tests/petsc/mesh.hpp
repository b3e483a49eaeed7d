// A distributed grid with its Laplacian, as a DMDA or as plain rows.
#pragma once

#include <petscao.h>
#include <petscdmda.h>

#include <array>
#include <map>
#include <vector>

#include "linalg/grid.hpp"
#include "petsc/vectors.hpp"

namespace mlopt::petsc::test {

inline int process_count() {
  int count = 1;
  MPI_Comm_size(PETSC_COMM_WORLD, &count);
  return count;
}

inline bool is_last_process() {
  int rank = 0;
  MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
  return rank + 1 == process_count();
}

enum class Layout { kDmda, kRows, kLastProcessEmpty };

struct MeshSpec {
  std::vector<PetscInt> shape{26, 19};
  Layout layout = Layout::kDmda;
  PetscInt fields = 1;
  Side side = Side::kFixed;
  std::array<double, 3> conductivity{1, 1, 1};
  PetscInt stencil_width = 1;
};

class Mesh {
 public:
  explicit Mesh(MeshSpec mesh_spec) : spec(std::move(mesh_spec)) {
    const auto dims = static_cast<PetscInt>(spec.shape.size());
    spec.shape.resize(3, 1);
    spec.layout == Layout::kDmda ? create_dmda(dims) : create_rows();
    check(VecGetOwnershipRange(model, &first, &end));
    assemble_laplacian(dims);
  }

  // The index that an unknown would have on one process.
  PetscInt natural(PetscInt row) const {
    if (ordering_ != nullptr) check(AOPetscToApplication(ordering_, 1, &row));
    return row;
  }
  std::array<PetscInt, 3> node(PetscInt row) const {
    const PetscInt index = natural(row) / spec.fields;
    return {index % spec.shape[0], index / spec.shape[0] % spec.shape[1], index / spec.shape[0] / spec.shape[1]};
  }

  template <class Entry>
  Handle<Vec> vec_of(const Entry &entry) const {
    Handle<Vec> vec = vec_like(model);
    for (PetscInt row = first; row < end; ++row) check(VecSetValue(vec, row, entry(row), INSERT_VALUES));
    check(VecAssemblyBegin(vec));
    check(VecAssemblyEnd(vec));
    return vec;
  }

  // row_entries(row) maps columns to values.
  template <class RowEntries>
  Handle<Mat> mat_of(PetscInt own_columns, PetscInt columns, const RowEntries &row_entries) const {
    constexpr PetscInt kLongestRow = 9;
    Handle<Mat> mat;
    check(MatCreateAIJ(PETSC_COMM_WORLD, end - first, own_columns, PETSC_DETERMINE, columns, kLongestRow, nullptr,
                       kLongestRow, nullptr, mat.out()));
    for (PetscInt row = first; row < end; ++row) {
      for (const auto &[column, value] : row_entries(row)) check(MatSetValue(mat, row, column, value, ADD_VALUES));
    }
    check(MatAssemblyBegin(mat, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(mat, MAT_FINAL_ASSEMBLY));
    return mat;
  }

  MeshSpec spec;
  Handle<DM> dmda;
  Handle<Vec> model;
  Handle<Mat> laplacian;
  PetscInt first = 0;
  PetscInt end = 0;

 private:
  void create_dmda(PetscInt dims) {
    const DMBoundaryType side = spec.side == Side::kPeriodic ? DM_BOUNDARY_PERIODIC : DM_BOUNDARY_NONE;
    check(DMDACreate(PETSC_COMM_WORLD, dmda.out()));
    check(DMSetDimension(dmda, dims));
    check(DMDASetSizes(dmda, spec.shape[0], spec.shape[1], spec.shape[2]));
    check(DMDASetBoundaryType(dmda, side, dims > 1 ? side : DM_BOUNDARY_NONE, dims > 2 ? side : DM_BOUNDARY_NONE));
    check(DMDASetDof(dmda, spec.fields));
    check(DMDASetStencilType(dmda, DMDA_STENCIL_STAR));
    check(DMDASetStencilWidth(dmda, spec.stencil_width));
    check(DMSetUp(dmda));
    check(DMCreateGlobalVector(dmda, model.out()));
    check(DMDAGetAO(dmda, &ordering_));
  }

  void create_rows() {
    const PetscInt size = spec.fields * spec.shape[0] * spec.shape[1] * spec.shape[2];
    PetscInt own = PETSC_DECIDE;
    if (spec.layout == Layout::kLastProcessEmpty && process_count() > 1) {
      const PetscInt owners = process_count() - 1;
      own = is_last_process() ? 0 : (size + PetscGlobalRank) / owners;
    }
    check(VecCreateMPI(PETSC_COMM_WORLD, own, size, model.out()));
  }

  void assemble_laplacian(PetscInt dims) {
    laplacian = mat_of(end - first, PETSC_DETERMINE, [&](PetscInt row) {
      std::map<PetscInt, double> entries{{row, 0}};
      for (PetscInt axis = 0, stride = spec.fields; axis < dims; stride *= spec.shape[axis++]) {
        for (const PetscInt step : {-1, 1}) {
          const PetscInt here = node(row)[axis];
          const PetscInt there = (here + step + spec.shape[axis]) % spec.shape[axis];
          const bool joined = there == here + step || spec.side == Side::kPeriodic;
          if (joined || spec.side == Side::kFixed) entries[row] += spec.conductivity[axis];
          if (!joined) continue;
          PetscInt column = natural(row) + (there - here) * stride;
          if (ordering_ != nullptr) check(AOApplicationToPetsc(ordering_, 1, &column));
          entries[column] -= spec.conductivity[axis];
        }
      }
      return entries;
    });
  }

  AO ordering_ = nullptr;
};

}  // namespace mlopt::petsc::test
