// What a TAO of type mlopt holds: the options, and the account of its latest solve.
#pragma once

#include <petsctao.h>

#include <string>

#include "methods/report.hpp"
#include "methods/settings.hpp"
#include "petsc/handle.hpp"

namespace mlopt::petsc {

class TaoSolver {
 public:
  TaoSolver();

  // Each option of the table is -tao_mlopt_NAME.
  void set_from_options(PetscOptionItems *items);
  // Gives the TAO a gradient vector like its present solution vector, unless the program gave one.
  void provide_gradient(Tao tao);
  void solve(Tao tao);
  void view(PetscViewer viewer) const;

 private:
  void solve_in(Tao tao, Workspace &workspace);

  Settings settings_;
  bool own_tolerance_set_ = false;
  Handle<Vec> own_gradient_;
  Statistics statistics_;
  Counts counts_;
  std::string outcome_;
};

}  // namespace mlopt::petsc
