#include "petsc/pattern.hpp"

namespace mlopt::petsc {
namespace {

constexpr std::size_t kMostSpares = 4;

}  // namespace

Pattern::Indices::Indices(const Block &block, Arena &arena)
    : start(block.rows + 1, 0, arena), columns(block.columns, block.columns + block.entries(), arena) {
  if (block.rows > 0) std::copy_n(block.start, block.rows + 1, start.begin());
}

bool Pattern::Indices::describe(const Block &block) const {
  return (block.rows == 0 || std::equal(start.begin(), start.end(), block.start, block.start + block.rows + 1)) &&
         std::equal(columns.begin(), columns.end(), block.columns, block.columns + block.entries());
}

Pattern::Pattern(const Space &space, Mat aij) : Pattern(space, comm_of(aij), Blocks(aij)) {
  check(MatGetBlockSize(aij, &fields_));
}

Pattern::Pattern(const Space &space, MPI_Comm comm, const Blocks &blocks)
    : input(comm, space),
      output(comm, space),
      local_input(space.size()),
      local_output(space.size()),
      space_(space),
      parallel_(blocks.ghost.mat != nullptr),
      own_(blocks.own, space.arena()),
      ghost_(blocks.ghost, space.arena()),
      ghost_indices_(blocks.ghost_indices.begin(), blocks.ghost_indices.end(), space.arena()),
      diagonal_offsets_(space.size(), space.arena()) {
  for_each_place([&](const Place &place) {
    if (!place.ghost && place.column == place.row) diagonal_offsets_[place.row] = place.offset;
  });
  spare_.reserve(kMostSpares);
}

bool Pattern::describes(Mat aij) const {
  const Blocks other(aij);
  const auto &indices = other.ghost_indices;
  const bool same = own_.describe(other.own) && ghost_.describe(other.ghost) &&
                    std::equal(indices.begin(), indices.end(), ghost_indices_.begin(), ghost_indices_.end());
  return !space_.on_any_process(!same);
}

Storage Pattern::new_storage() {
  Arena &arena = space_.arena();
  Storage storage{Array<double>(own_.columns.size(), arena),
                  Array<double>(ghost_.columns.size(), arena),
                  Array<PetscInt>(ghost_.columns.size(), arena),
                  {}};
  const auto size = static_cast<PetscInt>(space_.size());
  if (parallel_) {
    // PETSc takes global columns here, and overwrites them with the numbers of the ghosts.
    std::transform(ghost_.columns.begin(), ghost_.columns.end(), storage.ghost_columns.begin(),
                   [&](PetscInt column) { return ghost_indices_[column]; });
    check(MatCreateMPIAIJWithSplitArrays(comm(), size, size, space_.global_size(), space_.global_size(),
                                         own_.start.data(), own_.columns.data(), storage.own_values.data(),
                                         ghost_.start.data(), storage.ghost_columns.data(),
                                         storage.ghost_values.data(), storage.mat.out()));
  } else {
    check(MatCreateSeqAIJWithArrays(comm(), size, size, own_.start.data(), own_.columns.data(),
                                    storage.own_values.data(), storage.mat.out()));
  }
  check(MatSetBlockSize(storage.mat, fields_));
  // With inodes MatSOR would invert blocks of rows, which may be singular.
  check(MatSetOption(Blocks(storage.mat).own.mat, MAT_USE_INODES, PETSC_FALSE));
  return storage;
}

Storage Pattern::take() {
  if (spare_.empty()) return new_storage();
  Storage storage = std::move(spare_.back());
  spare_.pop_back();
  return storage;
}

void Pattern::give_back(Storage storage) noexcept {
  if (spare_.size() < kMostSpares) spare_.push_back(std::move(storage));
}

Array<double> Pattern::ghosts(const Vector &x) const {
  if (!parallel_) return {};
  if (!ghosts_) ghosts_.emplace(comm(), space_, ghost_indices_);
  return (*ghosts_)(x);
}

}  // namespace mlopt::petsc
