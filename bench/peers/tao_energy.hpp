// A gallery problem with a pattern, or with one field on a grid, as TAO's callbacks and bounds.
#pragma once

#include "petsc_handle.hpp"
#include "slab.hpp"

namespace mlopt::bench {

class TaoEnergy {
 public:
  explicit TaoEnergy(const Problem &problem);

  const Slab &slab() const { return slab_; }
  Vec solution() const { return solution_; }
  double callback_seconds() const { return callback_seconds_; }

  void attach(Tao tao, bool with_hessian);

 private:
  template <class Kernel>
  PetscErrorCode with_ghosts(Vec x, Kernel kernel);
  PetscErrorCode evaluate(Vec x, PetscReal *f, Vec g);
  PetscErrorCode assemble(Vec x, Mat hessian);
  void create_hessian();
  void set_bounds(Tao tao) const;

  Slab slab_;
  int64_t ghosts_before_;
  Owned<Vec> solution_;
  Owned<Vec> ghosted_;
  Owned<VecScatter> scatter_;
  Owned<Mat> hessian_;
  double callback_seconds_ = 0;
};

}  // namespace mlopt::bench
