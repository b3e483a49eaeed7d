// The user's function on one level, made whole: results are checked and counted, and the Hessian comes from the
// best source there is: its entries, its products, or differences of the gradient.
#pragma once

#include <memory>
#include <string_view>

#include "objective/budget.hpp"
#include "objective/difference_hessian.hpp"
#include "objective/objective.hpp"
#include "objective/problem.hpp"

namespace mlopt {

class UserObjective final : public Objective {
 public:
  UserObjective(const Space &space, LevelFunction function, std::shared_ptr<const Box> bounds, Budget &budget);

  bool evaluate(const Vector &x, double *f, Vector *g) override;
  bool evaluates_together() const override { return abilities_.both_together; }
  Hessian hessian(const Vector &x, const Vector &g, HessianNeed need) override;
  bool is_quadratic() const override { return abilities_.constant_hessian; }
  const Box *bounds() const override { return bounds_.get(); }

  // Evaluates at x, or fails with MLOPT_ERROR_NOT_FINITE and a message about `place`, such as "the start".
  Iterate iterate_at(Vector x, std::string_view place);

  const Function::Abilities &abilities() const { return abilities_; }
  // Whether hessian(kCheapEntries) will have entries, exact or not.
  bool has_cheap_entries() const { return abilities_.hessian_entries || function_.cheap_recovery != nullptr; }
  // Recovery::width, for a Hessian that comes from differences and has cheap entries.
  double hessian_width(const Iterate &iterate);
  // From now on the Hessian comes from differences.
  void distrust_hessian() { distrusted_ = true; }
  bool takes_differences() const {
    return distrusted_ || !(abilities_.hessian_entries || abilities_.hessian_vector);
  }
  // "entries", "products" or "differences".
  std::string_view hessian_source() const;

  // The Hessian from one source, as the derivative check needs. The first two must be among the abilities.
  Hessian hessian_from_entries(const Vector &x);
  Hessian hessian_from_products(const Vector &x);
  Hessian hessian_from_differences(const Vector &x, const Vector &g);

 private:
  class Products;
  bool call(const Vector &x, double *f, Vector *g);
  double width_of(const Hessian &hessian) const;
  void recover_entries(Hessian &hessian, HessianNeed need);

  LevelFunction function_;
  Function::Abilities abilities_;
  std::shared_ptr<const Box> bounds_;
  Budget &budget_;
  std::string_view fault_;  // what was wrong at the latest undefined point
  DifferenceStep difference_step_;
  bool distrusted_ = false;
};

}  // namespace mlopt
