// PETSc's AIJ storage: a process's rows are split into the columns that it owns, and the others, its ghosts.
#pragma once

#include <petscmat.h>

#include <span>

#include "linalg/space.hpp"
#include "petsc/handle.hpp"

namespace mlopt::petsc {

// Compressed rows with ascending columns. A matrix on one process has a ghost block without rows.
struct Block {
  Mat mat = nullptr;
  PetscInt rows = 0;
  const PetscInt *start = nullptr;
  const PetscInt *columns = nullptr;
  double *values = nullptr;

  PetscInt entries() const { return rows > 0 ? start[rows] : 0; }
  double absolute_sum(Index row) const {
    double sum = 0;
    if (row >= rows) return sum;
    for (PetscInt k = start[row]; k < start[row + 1]; ++k) sum += std::abs(values[k]);
    return sum;
  }
};

struct Blocks {
  explicit Blocks(Mat aij);

  Block own;
  Block ghost;
  std::span<const PetscInt> ghost_indices;  // the global index of each column of `ghost`
};

// Drops what PETSc has derived from the values, after they were written through Blocks.
void mark_changed(Mat aij);

// Whether PETSc can hand over the matrix's entries.
bool has_entries(Mat mat);
// The matrix itself if it is plain AIJ, and otherwise a copy that is.
Handle<Mat> as_aij(Mat mat);
// The same with every diagonal entry stored.
Handle<Mat> as_aij_with_diagonal(const Space &space, Mat mat);

// This process's rows of a matrix, with global columns in ascending order.
struct RowList {
  explicit RowList(Arena &arena) : start(1, 0, arena), columns(arena), values(arena) {}
  void add(Index column, double value) {
    columns.push_back(static_cast<PetscInt>(column));
    values.push_back(value);
  }
  void end_row() { start.push_back(static_cast<PetscInt>(columns.size())); }

  Array<PetscInt> start;
  Array<PetscInt> columns;
  Array<double> values;
};

Handle<Mat> make_aij(MPI_Comm comm, const Space &rows, const Space &columns, PetscInt fields, const RowList &list);

}  // namespace mlopt::petsc
