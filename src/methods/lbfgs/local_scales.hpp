// Finds where the curvature is far from what is typical of its level, as when fields are in different units or obey
// equations of different order. On each level it compares, unknown by unknown, the root mean square of the steps'
// detail (what the next level cannot represent) with that of the changes of gradient.
#pragma once

#include "methods/lbfgs/secant_block.hpp"

namespace mlopt {

class LocalScales {
 public:
  explicit LocalScales(const SmoothingFilters &filters) : filters_(filters) {}

  void reset();
  void update(const SecantPair &exact, const Filtered &s, const Filtered &y);

  // Until there are enough pairs, every factor is 1.
  bool known() const { return !factors_.empty(); }
  // Positive factors on a level's scale: above 1 where f is softer than is typical.
  const Vector &factors(int depth) const { return factors_[depth]; }

 private:
  void accumulate(int depth, const Vector &detail, const Vector &change, double curvature);
  void set_factors(int depth);

  const SmoothingFilters &filters_;
  Index pairs_ = 0;
  Pyramid details_;  // roots of faded sums of squares
  Pyramid changes_;
  Pyramid factors_;
};

}  // namespace mlopt
