// Recovers a distributed Hessian's entries from its products, by colouring.
#pragma once

#include <petscdm.h>

#include <memory>

#include "objective/recovery.hpp"

namespace mlopt::petsc {

// On the DMDA's stencil, with a product for each colour. A Hessian that reaches further is only approximated.
std::shared_ptr<Recovery> make_dmda_recovery(DM dmda);

// Any Hessian, with a product for each unknown.
std::shared_ptr<Recovery> make_column_recovery(MPI_Comm comm);

}  // namespace mlopt::petsc
