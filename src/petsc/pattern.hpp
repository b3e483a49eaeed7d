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

// A Mat on the pattern's indices, with its values in the arena.
struct Storage {
  Array<double> own_values;
  Array<double> ghost_values;
  Array<PetscInt> ghost_columns;
  Handle<Mat> mat;
};

class Pattern {
 public:
  // The structure of an AIJ matrix whose diagonal is stored.
  Pattern(const Space &space, Mat aij);

  const Space &space() const { return space_; }
  MPI_Comm comm() const { return comm_of(input.layout()); }
  PetscInt fields() const { return fields_; }
  PetscInt diagonal_offset(Index row) const { return diagonal_offsets_[row]; }
  // The same answer on all processes.
  bool describes(Mat aij) const;

  // Storage is used again, since a new Mat has to set up its communication.
  Storage take();
  void give_back(Storage storage) noexcept;

  template <class Visit>
  void for_each_place(const Visit &visit) const {
    own_.for_each_place<false>(visit);
    if (!ghost_.columns.empty()) ghost_.for_each_place<true>(visit);
  }

  // The entries of x at the ghost columns: one exchange with the neighbours.
  Array<double> ghosts(const Vector &x) const;

  const Window input, output;
  const Window local_input, local_output;

  // The user's modes of almost no energy, for algebraic coarsening. May be null.
  Handle<MatNullSpace> near_null_space;

 private:
  struct Indices {
    Indices(const Block &block, Arena &arena);
    bool describe(const Block &block) const;

    template <bool kGhost, class Visit>
    void for_each_place(const Visit &visit) const {
      for (PetscInt row = 0; row + 1 < std::ssize(start); ++row) {
        for (PetscInt k = start[row]; k < start[row + 1]; ++k) visit(Place{kGhost, row, columns[k], k});
      }
    }

    Array<PetscInt> start;
    Array<PetscInt> columns;
  };

  Pattern(const Space &space, MPI_Comm comm, const Blocks &blocks);
  Storage new_storage();

  Space space_;
  bool parallel_;
  PetscInt fields_ = 1;
  Indices own_, ghost_;
  Array<PetscInt> ghost_indices_;
  Array<PetscInt> diagonal_offsets_;
  std::vector<Storage> spare_;
  mutable std::optional<Gather> ghosts_;
};

}  // namespace mlopt::petsc
