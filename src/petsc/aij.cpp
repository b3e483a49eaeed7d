#include "petsc/aij.hpp"

namespace mlopt::petsc {
namespace {

Block block_of(Mat sequential) {
  Block block;
  block.mat = sequential;
  check(MatGetLocalSize(sequential, &block.rows, nullptr));
  check(MatSeqAIJGetCSRAndMemType(sequential, &block.start, &block.columns, &block.values, nullptr));
  return block;
}

MatType aij_type(MPI_Comm comm) {
  int processes = 1;
  MPI_Comm_size(comm, &processes);
  return processes == 1 ? MATSEQAIJ : MATMPIAIJ;
}

}  // namespace

Blocks::Blocks(Mat aij) {
  if (has_type(aij, MATSEQAIJ)) {
    own = block_of(aij);
    return;
  }
  const PetscInt *indices = nullptr;
  PetscInt count = 0;
  check(MatMPIAIJGetSeqAIJ(aij, &own.mat, &ghost.mat, &indices));
  check(MatGetLocalSize(ghost.mat, nullptr, &count));
  own = block_of(own.mat);
  ghost = block_of(ghost.mat);
  ghost_indices = {indices, static_cast<std::size_t>(count)};
}

void mark_changed(Mat aij) {
  const Blocks blocks(aij);
  for (Mat part : {blocks.own.mat, blocks.ghost.mat}) {
    if (part == nullptr) continue;
    PetscScalar *values = nullptr;
    check(MatSeqAIJGetArray(part, &values));
    check(MatSeqAIJRestoreArray(part, &values));
  }
}

bool has_entries(Mat mat) {
  if (has_type(mat, MATIS) || has_type(mat, MATMPISELL)) return true;  // these convert, but give no rows
  if (has_type(mat, MATNEST)) {
    PetscInt rows = 0;
    PetscInt columns = 0;
    Mat **parts = nullptr;
    check(MatNestGetSubMats(mat, &rows, &columns, &parts));
    const auto stored = [](Mat part) { return part == nullptr || has_entries(part); };
    return std::all_of(parts, parts + rows, [&](Mat *row) { return std::all_of(row, row + columns, stored); });
  }
  PetscBool has_rows = PETSC_FALSE;
  check(MatHasOperation(mat, MATOP_GET_ROW, &has_rows));
  return has_rows == PETSC_TRUE;
}

Handle<Mat> as_aij(Mat mat) {
  const MatType type = aij_type(comm_of(mat));
  if (has_type(mat, type)) return Handle<Mat>(mat);
  // Most types convert only to the AIJ of their own kind, sequential or parallel.
  Handle<Mat> converted;
  check(MatConvert(mat, MATAIJ, MAT_INITIAL_MATRIX, converted.out()));
  if (has_type(converted.get(), type)) return converted;
  Handle<Mat> plain;
  check(MatConvert(converted, type, MAT_INITIAL_MATRIX, plain.out()));
  return plain;
}

Handle<Mat> as_aij_with_diagonal(const Space &space, Mat mat) {
  Handle<Mat> aij = as_aij(mat);
  PetscBool missing = PETSC_FALSE;
  PetscInt row = 0;
  if (space.size() > 0) check(MatMissingDiagonal(Blocks(aij).own.mat, &missing, &row));
  if (!space.on_any_process(missing == PETSC_TRUE)) return aij;

  RowList diagonal(space.arena());
  for (Index i = 0; i < space.size(); ++i) {
    diagonal.add(space.first() + i, 0);
    diagonal.end_row();
  }
  PetscInt fields = 1;
  check(MatGetBlockSize(mat, &fields));
  Handle<Mat> sum = make_aij(comm_of(mat), space, space, fields, diagonal);
  check(MatAXPY(sum, 1, aij, DIFFERENT_NONZERO_PATTERN));
  return sum;
}

Handle<Mat> make_aij(MPI_Comm comm, const Space &rows, const Space &columns, PetscInt fields, const RowList &list) {
  Handle<Mat> mat;
  check(MatCreate(comm, mat.out()));
  check(MatSetSizes(mat, rows.size(), columns.size(), rows.global_size(), columns.global_size()));
  check(MatSetBlockSizes(mat, fields, fields));
  check(MatSetType(mat, aij_type(comm)));
  // Each call acts on its own type only.
  check(MatSeqAIJSetPreallocationCSR(mat, list.start.data(), list.columns.data(), list.values.data()));
  check(MatMPIAIJSetPreallocationCSR(mat, list.start.data(), list.columns.data(), list.values.data()));
  return mat;
}

}  // namespace mlopt::petsc
