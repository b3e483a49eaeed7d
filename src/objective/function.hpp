// What the user supplies on one level, unchecked and uncounted: callbacks, a quadratic, or a TAO's routines.
// UserObjective completes it into an Objective.
#pragma once

#include <memory>

#include "linalg/operator.hpp"

namespace mlopt {

// Each call returns false, or null, if the user says that x is outside the domain, and throws a Failure if the
// user aborts. All processes get the same outcome.
class Function {
 public:
  virtual ~Function() = default;

  struct Abilities {
    bool objective_alone = false;
    bool gradient_alone = false;
    bool both_together = false;
    bool hessian_vector = false;
    bool hessian_entries = false;
    bool constant_hessian = false;
  };
  virtual Abilities abilities() const = 0;

  // Asks only for a combination of f and g, by which pointers are null, that abilities() offers.
  virtual bool evaluate(const Vector &x, double *f, Vector *g) = 0;
  virtual bool hessian_vector(const Vector &x, const Vector &v, Vector &product) = 0;
  virtual std::shared_ptr<const Matrix> hessian_entries(const Vector &x) = 0;
};

}  // namespace mlopt
