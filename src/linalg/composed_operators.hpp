// Operators made of others, for Hessians whose entries are not known.
#pragma once

#include <memory>

#include "linalg/operator.hpp"

namespace mlopt {

// A + B
std::shared_ptr<const Operator> operator_sum(std::shared_ptr<const Operator> first,
                                             std::shared_ptr<const Operator> second);
// D A D for the diagonal matrix D of the mask, which is copied.
std::shared_ptr<const Operator> masked_operator(std::shared_ptr<const Operator> inner, const Vector &mask);

}  // namespace mlopt
