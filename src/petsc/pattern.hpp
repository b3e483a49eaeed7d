// What the square matrices with one nonzero structure share. Knowing that two matrices have the same Pattern makes
// their sum one pass, and lets a Galerkin product skip its symbolic phase.
#pragma once

#include <optional>
#include <vector>

#include "petsc/aij.hpp"
#include "petsc/vectors.hpp"

namespace mlopt::petsc {

// Where an entry is stored. The column is local if the entry is in the own block, and else numbers the ghosts.
struct Place {
  bool ghost;
  PetscInt row;
  PetscInt column;
  PetscInt offset;
};

class Pattern {
 public:
  // The structure of an AIJ matrix whose diagonal is stored.
  Pattern(const Space &space, Mat aij);

  const Space &space() const { return space_; }
  MPI_Comm comm() const { return comm_of(model_.get()); }
  PetscInt fields() const { return fields_; }
  // The values are those of any matrix.
  const Blocks &structure() const { return structure_; }
  PetscInt diagonal_offset(Index row) const { return diagonal_offsets_[row]; }
  // The same answer on all processes.
  bool describes(Mat aij) const;

  // Storage is used again, since a new Mat costs several times as much as filling one.
  Handle<Mat> take();
  void give_back(Handle<Mat> mat) noexcept;

  template <class Visit>
  void for_each_place(const Visit &visit) const {
    visit_block<false>(structure_.own, visit);
    visit_block<true>(structure_.ghost, visit);
  }

  // The entries of x at the ghost columns: one exchange with the neighbours.
  Array<double> ghosts(const Vector &x) const;

  const Window input, output;
  const Window local_input, local_output;

  // The user's modes of almost no energy, for algebraic coarsening. May be null.
  Handle<MatNullSpace> near_null_space;

 private:
  template <bool kGhost, class Visit>
  static void visit_block(const Block &block, const Visit &visit) {
    for (PetscInt row = 0; row < block.rows; ++row) {
      for (PetscInt k = block.start[row]; k < block.start[row + 1]; ++k) {
        visit(Place{kGhost, row, block.columns[k], k});
      }
    }
  }

  Space space_;
  Handle<Mat> model_;
  Blocks structure_;
  PetscInt fields_ = 1;
  Array<PetscInt> diagonal_offsets_;
  std::vector<Handle<Mat>> spare_;
  mutable std::optional<Gather> ghosts_;
};

}  // namespace mlopt::petsc
