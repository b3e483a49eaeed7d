// Recovers a Hessian with a known pattern by graph colouring: one product gives all the columns of a colour, since
// no row has entries in two of them. Dense rows come from their columns, so an arrowhead takes two products.
#pragma once

#include <memory>

#include "objective/recovery.hpp"

namespace mlopt {

// The pattern is square and symmetric, with both triangles and the diagonal. Its values are not read, and may be
// empty. Each result is checked against a random product, and is not exact if the pattern leaves entries out.
std::shared_ptr<Recovery> make_pattern_recovery(std::shared_ptr<const Csr> pattern);

}  // namespace mlopt
