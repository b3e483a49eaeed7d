// Coordinate minimization across processes: each sweeps its own rows, with the others' unknowns held fixed.
//
// Let d be a row's diagonal entry and o the sum of its magnitudes in other processes' columns. If each step divides
// by a pivot p with 2p > d + o, the sweeps lower the energy although they run at the same time, within a box or
// not. The pivot is max(d, 5o/4), which is d in all rows of an ordinary discretization.
#pragma once

#include "linalg/operator.hpp"
#include "petsc/pattern.hpp"

namespace mlopt::petsc {

class Smoother {
 public:
  // Both must outlive it.
  Smoother(const Pattern &pattern, const Blocks &blocks);
  void relax(const Vector &b, Vector &x, Sweep sweep, const Box *box) const;

 private:
  Vector less_ghost_terms(const Vector &b, const Vector &x) const;
  void guarded_sweep(const Vector &b, Vector &x, Sweep sweep, const Box *box) const;

  const Pattern &pattern_;
  const Blocks &blocks_;
  Vector inverse_pivots_;  // 0 for a row that is left alone
  bool plain_ = true;      // whether every pivot on this process is a positive diagonal entry
};

}  // namespace mlopt::petsc
