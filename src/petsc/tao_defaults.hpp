// Tells TAO's defaults from the user's settings, which PETSc records differently from version 3.22 on.
#pragma once

#include <petsctao.h>

namespace mlopt::petsc {

// TAO's own defaults, in place of those of a type that the program chose before -tao_type took effect.
void restore_defaults(Tao tao);

bool has_gradient_tolerance(Tao tao);

}  // namespace mlopt::petsc
