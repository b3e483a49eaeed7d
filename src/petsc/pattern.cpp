#include "petsc/pattern.hpp"

namespace mlopt::petsc {
namespace {

constexpr std::size_t kMostSpares = 4;

Handle<Mat> empty_copy(Mat aij) {
  Handle<Mat> copy;
  check(MatDuplicate(aij, MAT_DO_NOT_COPY_VALUES, copy.out()));
  // With inodes MatSOR would invert blocks of rows, which may be singular.
  check(MatSetOption(Blocks(copy).own.mat, MAT_USE_INODES, PETSC_FALSE));
  return copy;
}

bool same_structure(const Block &a, const Block &b) {
  return a.rows == b.rows && (a.rows == 0 || std::equal(a.start, a.start + a.rows + 1, b.start)) &&
         std::equal(a.columns, a.columns + a.entries(), b.columns);
}

}  // namespace

Pattern::Pattern(const Space &space, Mat aij)
    : input(comm_of(aij), space),
      output(comm_of(aij), space),
      local_input(space.size()),
      local_output(space.size()),
      space_(space),
      model_(empty_copy(aij)),
      structure_(model_),
      diagonal_offsets_(space.size(), space.arena()) {
  check(MatGetBlockSize(aij, &fields_));
  for_each_place([&](const Place &place) {
    if (!place.ghost && place.column == place.row) diagonal_offsets_[place.row] = place.offset;
  });
  spare_.reserve(kMostSpares);
  spare_.push_back(model_);
}

bool Pattern::describes(Mat aij) const {
  const Blocks other(aij);
  const auto &indices = structure_.ghost_indices;
  const bool same =
      same_structure(structure_.own, other.own) && same_structure(structure_.ghost, other.ghost) &&
      std::equal(indices.begin(), indices.end(), other.ghost_indices.begin(), other.ghost_indices.end());
  return !space_.on_any_process(!same);
}

Handle<Mat> Pattern::take() {
  if (spare_.empty()) return empty_copy(model_);
  Handle<Mat> mat = std::move(spare_.back());
  spare_.pop_back();
  return mat;
}

void Pattern::give_back(Handle<Mat> mat) noexcept {
  if (spare_.size() < kMostSpares) spare_.push_back(std::move(mat));
}

Array<double> Pattern::ghosts(const Vector &x) const {
  if (structure_.ghost.mat == nullptr) return {};
  if (!ghosts_) ghosts_.emplace(comm(), space_, structure_.ghost_indices);
  return (*ghosts_)(x);
}

}  // namespace mlopt::petsc
