// Checks the user's derivatives along random directions, so the number of evaluations does not grow with n.
//
// It looks at x with steps of one size for all unknowns, and at a point nearby with steps in proportion to each
// unknown. The second finds errors that vanish at a special point, such as zero, or hide behind larger unknowns.
#pragma once

#include <memory>
#include <optional>

#include "linalg/grid.hpp"
#include "objective/user_objective.hpp"

namespace mlopt {

struct DeclaredStructure {
  std::optional<Grid> grid;            // to name the node of an unknown
  std::shared_ptr<const Csr> pattern;  // where the Hessian is said to have entries, or null
};

// Fails with MLOPT_ERROR_DERIVATIVES for a mismatch, and with MLOPT_ERROR_NOT_FINITE if the function is undefined
// at x or all around it. The point is first moved within the bounds.
void check_derivatives(UserObjective &objective, const Vector &x, const DeclaredStructure &structure);

}  // namespace mlopt
