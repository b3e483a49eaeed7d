// Operators made of others, for Hessians whose entries are not known.
#pragma once

#include "linalg/operator.hpp"

namespace mlopt {

// A + B
std::shared_ptr<const Operator> operator_sum(std::shared_ptr<const Operator> first,
                                             std::shared_ptr<const Operator> second);
std::shared_ptr<const Operator> diagonal_operator(Vector entries);
// D A D for the diagonal matrix D of these factors, which are copied.
std::shared_ptr<const Operator> scaled_operator(std::shared_ptr<const Operator> inner, const Vector &factors);

// For the calls above, an operator that the caller keeps alive.
inline std::shared_ptr<const Operator> borrowed(const Operator &kept) { return {std::shared_ptr<void>(), &kept}; }

// A + shift I, for an A that outlives it.
class ShiftedOperator final : public Operator {
 public:
  ShiftedOperator(const Operator &inner, double shift) : Operator(inner.space()), inner_(inner), shift_(shift) {}
  void multiply(const Vector &x, Vector &y) const override;

 private:
  const Operator &inner_;
  double shift_;
};

}  // namespace mlopt
