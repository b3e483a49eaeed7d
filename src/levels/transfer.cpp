#include "levels/transfer.hpp"

namespace mlopt {

void Transfer::prolong_add(const Vector &coarse, Vector &fine) const {
  ++fine_.counts().prolongations;
  add_product(coarse, fine);
}

Vector Transfer::prolonged(const Vector &coarse) const {
  Vector result = zeros(fine_);
  prolong_add(coarse, result);
  return result;
}

void Transfer::restrict(const Vector &fine, Vector &coarse) const {
  ++fine_.counts().restrictions;
  fine_.workspace().counts.restricted_unknowns += static_cast<double>(fine_.global_size());
  transposed_product(fine, coarse);
}

Vector Transfer::restricted(const Vector &fine) const {
  Vector result(coarse_);
  restrict(fine, result);
  return result;
}

}  // namespace mlopt
