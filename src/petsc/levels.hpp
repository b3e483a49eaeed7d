// Where the levels of a distributed problem come from: a DMDA, interpolation matrices, or the Hessian's entries.
#pragma once

#include <petscdm.h>

#include <memory>
#include <string>
#include <vector>

#include "levels/levels.hpp"
#include "petsc/handle.hpp"

namespace mlopt::petsc {

// A level with no more unknowns than this is the coarsest, which every process factorizes.
constexpr Index kCoarsestSize = 100;

// PETSc's smoothed aggregation (GAMG), which reads its options under `prefix`.
std::shared_ptr<const Coarsening> make_algebraic_coarsening(std::string prefix);

// `algebraic`, which may be null, is the rule to fall back on.
std::shared_ptr<const Levels> make_dmda_levels(Workspace &workspace, DM dmda,
                                               std::shared_ptr<const Coarsening> algebraic);

// Interpolation k goes from level k + 1 to level k; there may be none. `algebraic`, unless null, goes on below
// them.
std::shared_ptr<const Levels> make_given_levels(const Space &finest, const std::vector<Handle<Mat>> &interpolations,
                                                std::shared_ptr<const Coarsening> algebraic);

}  // namespace mlopt::petsc
