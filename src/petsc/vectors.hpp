// Vectors and reductions on PETSc. A Vector is this process's part of a Vec.
#pragma once

#include <petscvec.h>

#include "linalg/vector.hpp"
#include "petsc/handle.hpp"

namespace mlopt::petsc {

class MpiCommunicator final : public Communicator {
 public:
  explicit MpiCommunicator(MPI_Comm comm) : comm_(comm) {}
  void sum(std::span<double> values) const override { reduce(values, MPI_SUM); }
  void max(std::span<double> values) const override { reduce(values, MPI_MAX); }

 private:
  void reduce(std::span<double> values, MPI_Op operation) const;

  MPI_Comm comm_;
};

Space space_of(Workspace &workspace, int level, Vec vec);
// Whether the Vec is laid out as the space, on all processes.
bool fits(const Space &space, Vec vec);
Vector read_vec(const Space &space, Vec from);
void read_vec(Vec from, Vector &to);
void write_vec(const Vector &from, Vec to);
Handle<Vec> vec_like(Vec model);

// A Vec with no memory of its own, through which PETSc sees a Vector without a copy.
class Window {
 public:
  // Stands for the Vec, and ends the view when it goes out of scope.
  class View {
   public:
    View(Vec vec, const double *entries) : vec_(vec) { check(VecPlaceArray(vec, entries)); }
    View(const View &) = delete;
    View &operator=(const View &) = delete;
    ~View() { static_cast<void>(VecResetArray(vec_)); }
    operator Vec() const { return vec_; }  // NOLINT(google-explicit-constructor): passed straight to PETSc

   private:
    Vec vec_;
  };

  Window(MPI_Comm comm, const Space &space);
  // For this process alone.
  explicit Window(Index size);

  View on(const double *entries) const { return {vec_, entries}; }
  View on(const Vector &x) const { return on(x.data()); }
  // Without entries, for calls that only read the layout.
  Vec layout() const { return vec_; }

 private:
  Handle<Vec> vec_;
};

// Fetches chosen entries of a distributed vector.
class Gather {
 public:
  Gather(MPI_Comm comm, const Space &space, std::span<const PetscInt> global_indices);
  Array<double> operator()(const Vector &x) const;

 private:
  Window source_;
  Window target_;
  std::size_t count_;
  Handle<VecScatter> scatter_;
};

}  // namespace mlopt::petsc
