#include "linalg/operator.hpp"

namespace mlopt {

void Operator::count_product() const {
  ++space_.counts().hessian_products;
  space_.workspace().counts.swept_unknowns += static_cast<double>(space_.global_size());
}

void Operator::apply(const Vector &x, Vector &y) const {
  count_product();
  multiply(x, y);
}

double Operator::apply_and_dot(const Vector &x, Vector &y) const {
  count_product();
  return multiply_and_dot(x, y);
}

double Operator::multiply_and_dot(const Vector &x, Vector &y) const {
  multiply(x, y);
  return dot(x, y);
}

void Matrix::residual(const Vector &b, const Vector &x, Vector &r) const {
  count_product();
  subtract_product(b, x, r);
}

void Matrix::subtract_product(const Vector &b, const Vector &x, Vector &r) const {
  multiply(x, r);
  combine(1, b, -1, r, r);
}

void Matrix::smooth(const Vector &b, Vector &x, Sweep sweep, const Box *box) const {
  ++space().counts().smoothing_sweeps;
  space().workspace().counts.swept_unknowns += static_cast<double>(space().global_size());
  relax(b, x, sweep, box);
}

}  // namespace mlopt
