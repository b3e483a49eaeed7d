// A DMDA's grid or a coarsening of it, numbered as PETSc does: process by process, and in natural order within one.
// DMCoarsen accepts few sizes, and no process without nodes, so a coarse grid is not a DMDA.
#pragma once

#include <petscdmda.h>

#include <array>
#include <bitset>
#include <vector>

#include "linalg/grid.hpp"
#include "petsc/axis.hpp"
#include "petsc/handle.hpp"

namespace mlopt::petsc {

using AxisSet = std::bitset<kAxes>;

class DmdaGrid {
 public:
  DmdaGrid(Workspace &workspace, DM dmda);

  Space space() const;
  // The axes with more than one node.
  AxisSet long_axes() const;
  DmdaGrid coarsened(AxisSet axes) const;
  // From coarsened(axes) to this grid: a tensor product, the same for each field.
  Handle<Mat> interpolation(AxisSet axes, Interpolation order) const;
  // +1 and -1 in turn along the axis, and constant along the others.
  Vector alternating(int axis) const;

 private:
  using Ranges = std::array<Axis::Range, kAxes>;
  Index first_node_of(const Ranges &ranges) const;

  Workspace *workspace_;
  MPI_Comm comm_;
  int level_ = 0;
  PetscInt fields_ = 1;
  std::vector<Axis> axes_;
};

}  // namespace mlopt::petsc
