#include "petsc/vectors.hpp"

namespace mlopt::petsc {

void MpiCommunicator::reduce(std::span<double> values, MPI_Op operation) const {
  // Which operand MPI_MAX returns for a NaN may differ between processes.
  if (operation == MPI_MAX) {
    for (double &value : values) value = std::isnan(value) ? kInfinity : value;
  }
  const int count = static_cast<int>(values.size());
  if (MPI_Allreduce(MPI_IN_PLACE, values.data(), count, MPI_DOUBLE, operation, comm_) != MPI_SUCCESS) {
    fail(MLOPT_ERROR_INTERNAL, "MPI_Allreduce failed");
  }
}

Space space_of(Workspace &workspace, int level, Vec vec) {
  PetscInt first = 0;
  PetscInt end = 0;
  PetscInt global_size = 0;
  check(VecGetOwnershipRange(vec, &first, &end));
  check(VecGetSize(vec, &global_size));
  return {workspace, level, end - first, global_size, first};
}

bool fits(const Space &space, Vec vec) {
  PetscInt size = 0;
  check(VecGetLocalSize(vec, &size));
  return !space.on_any_process(size != space.size());
}

Vector read_vec(const Space &space, Vec from) {
  Vector to(space);
  read_vec(from, to);
  return to;
}

void read_vec(Vec from, Vector &to) {
  const PetscScalar *entries = nullptr;
  check(VecGetArrayRead(from, &entries));
  std::copy_n(entries, to.size(), to.data());
  check(VecRestoreArrayRead(from, &entries));
}

void write_vec(const Vector &from, Vec to) {
  PetscScalar *entries = nullptr;
  check(VecGetArray(to, &entries));
  std::copy_n(from.data(), from.size(), entries);
  check(VecRestoreArray(to, &entries));
}

Handle<Vec> vec_like(Vec model) {
  Handle<Vec> vec;
  check(VecDuplicate(model, vec.out()));
  return vec;
}

Window::Window(MPI_Comm comm, const Space &space) {
  check(VecCreateMPIWithArray(comm, 1, space.size(), space.global_size(), nullptr, vec_.out()));
}

Window::Window(Index size) { check(VecCreateSeqWithArray(PETSC_COMM_SELF, 1, size, nullptr, vec_.out())); }

Gather::Gather(MPI_Comm comm, const Space &space, std::span<const PetscInt> global_indices)
    : source_(comm, space), target_(std::ssize(global_indices)), count_(global_indices.size()) {
  Handle<IS> wanted;
  check(ISCreateGeneral(PETSC_COMM_SELF, count_, global_indices.data(), PETSC_COPY_VALUES, wanted.out()));
  check(VecScatterCreate(source_.layout(), wanted, target_.layout(), nullptr, scatter_.out()));
}

Array<double> Gather::operator()(const Vector &x) const {
  Array<double> entries(count_, x.space().arena());
  const auto from = source_.on(x);
  const auto to = target_.on(entries.data());
  check(VecScatterBegin(scatter_, from, to, INSERT_VALUES, SCATTER_FORWARD));
  check(VecScatterEnd(scatter_, from, to, INSERT_VALUES, SCATTER_FORWARD));
  return entries;
}

}  // namespace mlopt::petsc
