#include "objective/recovery.hpp"

namespace mlopt {

double recovery_mismatch(const Matrix &recovered, const Vector &probe, const Vector &true_product) {
  Vector difference(probe.space());
  recovered.multiply(probe, difference);
  add_scaled(-1, true_product, difference);
  const double error = norm_inf(difference);
  return error == 0 ? 0 : error / norm_inf(true_product);
}

}  // namespace mlopt
