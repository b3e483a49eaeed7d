#include "objective/objective.hpp"

#include "linalg/composed_operators.hpp"

namespace mlopt {

Hessian masked(const Hessian &hessian, const Vector &mask) {
  Hessian result{.product = nullptr, .entries = nullptr, .relative_error = hessian.relative_error};
  if (hessian.entries) result.entries = hessian.entries->scaled(mask);
  result.product = hessian.entries_are_exact() ? result.entries : scaled_operator(hessian.product, mask);
  return result;
}

}  // namespace mlopt
