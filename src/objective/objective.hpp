// A function to minimize on one level, as the methods see it: the user's, or a coarse model of it.
#pragma once

#include <memory>
#include <string_view>

#include "linalg/operator.hpp"

namespace mlopt {

// The Hessian at a point. It stays valid when the point's vectors change.
struct Hessian {
  // The true Hessian. Never null.
  std::shared_ptr<const Operator> product;
  // The same object as `product` if its entries are known, a sparse approximation if it is dense, or null.
  std::shared_ptr<const Matrix> entries;
  // The error of the product relative to its norm: rounding, or more if it comes from differences.
  double relative_error = kEpsilon;

  bool entries_are_exact() const { return entries && product.get() == entries.get(); }
};

// The Hessian on the unknowns where the mask is 1, with zero rows and columns elsewhere.
Hessian masked(const Hessian &hessian, const Vector &mask);

enum class HessianNeed {
  kProduct,        // spend nothing on recovering entries
  kNarrowEntries,  // recover them if the Hessian has a pattern or a narrow stencil
  kCheapEntries,   // recover entries if a number of products that does not grow with n will do
  kExactEntries,   // recover them by n products if need be, or fail with MLOPT_ERROR_UNSUPPORTED if n is too large
};

class Objective {
 public:
  explicit Objective(const Space &space) : space_(space) {}
  Objective(const Objective &) = delete;
  Objective &operator=(const Objective &) = delete;
  virtual ~Objective() = default;

  const Space &space() const { return space_; }

  // Writes f and g, of which either may be null. False if x is outside the domain or a result is not finite.
  virtual bool evaluate(const Vector &x, double *f, Vector *g) = 0;
  // Whether one evaluation yields both, so that asking for f and later for g would cost twice.
  virtual bool evaluates_together() const = 0;
  // At a point where the gradient is g. Fails with MLOPT_ERROR_NOT_FINITE if it is undefined there.
  virtual Hessian hessian(const Vector &x, const Vector &g, HessianNeed need) = 0;
  // Whether the Hessian is known to be the same everywhere.
  virtual bool is_quadratic() const { return false; }
  // The bounds, or null. Points given to this object must lie within them.
  virtual const Box *bounds() const { return nullptr; }

 private:
  Space space_;
};

// A point with its value and gradient.
struct Iterate {
  Vector x;
  Vector g;
  double f = 0;
};

}  // namespace mlopt
