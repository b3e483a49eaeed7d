// Recovery of a Hessian's entries from its products with vectors.
#pragma once

#include <memory>

#include "linalg/operator.hpp"

namespace mlopt {

// A Hessian that couples more nodes than this takes more gradients to recover than L-BFGS is likely to need.
constexpr double kWideStencil = 30;

struct Recovered {
  std::shared_ptr<const Matrix> matrix;  // null if this recovery cannot serve
  bool exact = false;                    // whether it reproduces the products, to their error
};

class Recovery {
 public:
  virtual ~Recovery() = default;
  // `relative_error` is that of the products. An object may remember the structure from one call to the next.
  virtual Recovered recover(const Operator &product, double relative_error) = 0;
  // How many nodes a row seems to couple, from one product: infinite if it is dense, and 0 if there is no telling.
  virtual double width(const Operator & /*product*/, double /*relative_error*/) const { return 0; }
};

// |A v - H v| / |H v| in the maximum norm, for a probe v whose true product H v is known.
double recovery_mismatch(const Matrix &recovered, const Vector &probe, const Vector &true_product);

}  // namespace mlopt
