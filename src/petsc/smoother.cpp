#include "petsc/smoother.hpp"

namespace mlopt::petsc {
namespace {

constexpr double kGhostWeight = 1.25;

MatSORType sor_type(Sweep sweep) {
  if (sweep == Sweep::kForwardFromZero) return static_cast<MatSORType>(SOR_FORWARD_SWEEP | SOR_ZERO_INITIAL_GUESS);
  return sweep == Sweep::kForward ? SOR_FORWARD_SWEEP : SOR_BACKWARD_SWEEP;
}

}  // namespace

Smoother::Smoother(const Pattern &pattern, const Blocks &blocks)
    : pattern_(pattern), blocks_(blocks), inverse_pivots_(pattern.space()) {
  for (Index row = 0; row < inverse_pivots_.size(); ++row) {
    const double diagonal = blocks.own.values[pattern.diagonal_offset(row)];
    const double pivot = std::max(diagonal, kGhostWeight * blocks.ghost.absolute_sum(row));
    const bool usable = diagonal >= std::numeric_limits<double>::min();
    inverse_pivots_[row] = usable ? 1 / pivot : 0;
    plain_ = plain_ && usable && pivot == diagonal;
  }
}

void Smoother::relax(const Vector &b, Vector &x, Sweep sweep, const Box *box) const {
  Vector reduced;
  if (sweep != Sweep::kForwardFromZero && blocks_.ghost.mat != nullptr) reduced = less_ghost_terms(b, x);
  const Vector &local_b = reduced ? reduced : b;
  // What follows involves no other process, so each may choose for itself.
  if (plain_ && box == nullptr && x.size() > 0) {
    check(MatSOR(blocks_.own.mat, pattern_.local_input.on(local_b), 1, sor_type(sweep), 0, 1, 1,
                 pattern_.local_output.on(x)));
  } else {
    guarded_sweep(local_b, x, sweep, box);
  }
}

Vector Smoother::less_ghost_terms(const Vector &b, const Vector &x) const {
  const Array<double> ghosts = pattern_.ghosts(x);
  const Block &rows = blocks_.ghost;
  Vector reduced(b.space());
  b.space().for_each([&](Index row) {
    double sum = b[row];
    for (PetscInt k = rows.start[row]; k < rows.start[row + 1]; ++k)
      sum -= rows.values[k] * ghosts[rows.columns[k]];
    reduced[row] = sum;
  });
  return reduced;
}

// MatSOR has no box, and divides by every diagonal entry as it is.
void Smoother::guarded_sweep(const Vector &b, Vector &x, Sweep sweep, const Box *box) const {
  const Block &rows = blocks_.own;
  if (sweep == Sweep::kForwardFromZero) fill(0, x);
  for (Index visited = 0; visited < x.size(); ++visited) {
    const Index row = sweep == Sweep::kBackward ? x.size() - 1 - visited : visited;
    if (inverse_pivots_[row] == 0) continue;
    const PetscInt diagonal = pattern_.diagonal_offset(row);
    // Each part ends at the nearest neighbour, so that the rest need not wait for the row before.
    double below = 0;
    for (PetscInt k = rows.start[row]; k < diagonal; ++k) below += rows.values[k] * x[rows.columns[k]];
    double above = 0;
    if (sweep != Sweep::kForwardFromZero) {
      above = rows.values[diagonal] * x[row];
      for (PetscInt k = rows.start[row + 1] - 1; k > diagonal; --k) above += rows.values[k] * x[rows.columns[k]];
    }
    const double moved = x[row] + (b[row] - below - above) * inverse_pivots_[row];
    x[row] = box == nullptr ? moved : std::min(std::max(moved, box->lower[row]), box->upper[row]);
  }
}

}  // namespace mlopt::petsc
