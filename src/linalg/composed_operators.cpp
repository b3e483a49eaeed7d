#include "linalg/composed_operators.hpp"

namespace mlopt {
namespace {

class Sum final : public Operator {
 public:
  Sum(std::shared_ptr<const Operator> first, std::shared_ptr<const Operator> second)
      : Operator(first->space()), first_(std::move(first)), second_(std::move(second)) {}

  void multiply(const Vector &x, Vector &y) const override {
    first_->multiply(x, y);
    Vector term(space());
    second_->multiply(x, term);
    add_scaled(1, term, y);
  }

 private:
  std::shared_ptr<const Operator> first_;
  std::shared_ptr<const Operator> second_;
};

class Masked final : public Operator {
 public:
  Masked(std::shared_ptr<const Operator> inner, const Vector &mask)
      : Operator(inner->space()), inner_(std::move(inner)), mask_(clone(mask)) {}

  void multiply(const Vector &x, Vector &y) const override {
    Vector kept(space());
    multiply_entries(mask_, x, kept);
    inner_->multiply(kept, y);
    multiply_entries(mask_, y, y);
  }

 private:
  std::shared_ptr<const Operator> inner_;
  Vector mask_;
};

}  // namespace

std::shared_ptr<const Operator> operator_sum(std::shared_ptr<const Operator> first,
                                             std::shared_ptr<const Operator> second) {
  return std::make_shared<Sum>(std::move(first), std::move(second));
}

std::shared_ptr<const Operator> masked_operator(std::shared_ptr<const Operator> inner, const Vector &mask) {
  return std::make_shared<Masked>(std::move(inner), mask);
}

}  // namespace mlopt
