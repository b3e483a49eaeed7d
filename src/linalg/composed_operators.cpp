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

class EntryByEntry final : public Operator {
 public:
  explicit EntryByEntry(Vector entries) : Operator(entries.space()), entries_(std::move(entries)) {}

  void multiply(const Vector &x, Vector &y) const override { multiply_entries(entries_, x, y); }

 private:
  Vector entries_;
};

class Scaled final : public Operator {
 public:
  Scaled(std::shared_ptr<const Operator> inner, const Vector &factors)
      : Operator(inner->space()), inner_(std::move(inner)), factors_(clone(factors)) {}

  void multiply(const Vector &x, Vector &y) const override {
    Vector kept(space());
    multiply_entries(factors_, x, kept);
    inner_->multiply(kept, y);
    multiply_entries(factors_, y, y);
  }

 private:
  std::shared_ptr<const Operator> inner_;
  Vector factors_;
};

}  // namespace

std::shared_ptr<const Operator> operator_sum(std::shared_ptr<const Operator> first,
                                             std::shared_ptr<const Operator> second) {
  return std::make_shared<Sum>(std::move(first), std::move(second));
}

std::shared_ptr<const Operator> diagonal_operator(Vector entries) {
  return std::make_shared<EntryByEntry>(std::move(entries));
}

std::shared_ptr<const Operator> scaled_operator(std::shared_ptr<const Operator> inner, const Vector &factors) {
  return std::make_shared<Scaled>(std::move(inner), factors);
}

void ShiftedOperator::multiply(const Vector &x, Vector &y) const {
  inner_.multiply(x, y);
  add_scaled(shift_, x, y);
}

}  // namespace mlopt
