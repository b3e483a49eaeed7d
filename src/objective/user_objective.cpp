#include "objective/user_objective.hpp"

#include "linalg/error.hpp"

namespace mlopt {

class UserObjective::Products final : public Operator {
 public:
  Products(UserObjective &objective, const Vector &x) : Operator(x.space()), objective_(objective), x_(clone(x)) {}

  void multiply(const Vector &v, Vector &product) const override {
    objective_.budget_.check_time(space());
    ++space().counts().hessian_vector_evaluations;
    if (!objective_.function_.function->hessian_vector(x_, v, product)) {
      fail(MLOPT_ERROR_NOT_FINITE, "the Hessian-vector callback refused a point at which f and g are defined");
    }
    if (!all_finite(product)) fail(MLOPT_ERROR_NOT_FINITE, "the Hessian-vector product holds a NaN or an infinity");
  }

 private:
  UserObjective &objective_;
  Vector x_;
};

UserObjective::UserObjective(const Space &space, LevelFunction function, std::shared_ptr<const Box> bounds,
                             Budget &budget)
    : Objective(space),
      function_(std::move(function)),
      abilities_(function_.function->abilities()),
      bounds_(std::move(bounds)),
      budget_(budget) {}

bool UserObjective::call(const Vector &x, double *f, Vector *g) {
  if (f != nullptr) ++space().counts().objective_evaluations;
  if (g != nullptr) ++space().counts().gradient_evaluations;
  if (!function_.function->evaluate(x, f, g)) {
    fault_ = "a callback returned a positive value, so the point is outside the domain";
  } else if (f != nullptr && !std::isfinite(*f)) {
    fault_ = std::isnan(*f) ? "f is NaN" : "f is infinite";
  } else if (g != nullptr && !all_finite(*g)) {
    fault_ = "the gradient holds a NaN or an infinity";
  } else {
    return true;
  }
  return false;
}

bool UserObjective::evaluate(const Vector &x, double *f, Vector *g) {
  budget_.spend_evaluation(space());
  const bool apart = (f == nullptr || abilities_.objective_alone) && (g == nullptr || abilities_.gradient_alone);
  if (apart && !(f != nullptr && g != nullptr && abilities_.both_together)) {
    return (f == nullptr || call(x, f, nullptr)) && (g == nullptr || call(x, nullptr, g));
  }
  double unwanted_f = 0;
  Vector unwanted_g = g == nullptr ? Vector(space()) : Vector();
  return call(x, f != nullptr ? f : &unwanted_f, g != nullptr ? g : &unwanted_g);
}

Iterate UserObjective::iterate_at(Vector x, std::string_view place) {
  if (!all_finite(x)) {
    const Peak first = space().peak([&](Index i) { return std::isfinite(x[i]) ? 0.0 : 1.0; });
    fail(MLOPT_ERROR_NOT_FINITE, "x[", first.index, "] is NaN or infinite at ", place,
         "; expected a finite number");
  }
  Iterate iterate{std::move(x), Vector(space())};
  if (!evaluate(iterate.x, &iterate.f, &iterate.g)) fail(MLOPT_ERROR_NOT_FINITE, "at ", place, ", ", fault_);
  return iterate;
}

std::string_view UserObjective::hessian_source() const {
  return takes_differences() ? "differences" : abilities_.hessian_entries ? "entries" : "products";
}

Hessian UserObjective::hessian_from_entries(const Vector &x) {
  budget_.check_time(space());
  ++space().counts().hessian_evaluations;
  auto entries = function_.function->hessian_entries(x);
  if (!entries) {
    fail(MLOPT_ERROR_NOT_FINITE,
         "the Hessian holds a NaN or an infinity, or its callback refused a point at which ",
         "f and g are defined");
  }
  return {entries, entries};
}

Hessian UserObjective::hessian_from_products(const Vector &x) { return {std::make_shared<Products>(*this, x), {}}; }

Hessian UserObjective::hessian_from_differences(const Vector &x, const Vector &g) {
  return difference_hessian(*this, x, g, difference_step_);
}

double UserObjective::width_of(const Hessian &hessian) const {
  return hessian.relative_error < 1e-4 ? function_.cheap_recovery->width(*hessian.product, hessian.relative_error)
                                       : 0;
}

double UserObjective::hessian_width(const Iterate &iterate) {
  return width_of(hessian_from_differences(iterate.x, iterate.g));
}

void UserObjective::recover_entries(Hessian &hessian, HessianNeed need) {
  const auto recover_by = [&](Recovery &recovery) {
    const Recovered recovered = recovery.recover(*hessian.product, hessian.relative_error);
    if (recovered.matrix) hessian.entries = recovered.matrix;
    if (recovered.matrix && recovered.exact) hessian.product = recovered.matrix;
  };
  if (function_.cheap_recovery) recover_by(*function_.cheap_recovery);
  if (need == HessianNeed::kExactEntries && !hessian.entries_are_exact()) {
    if (function_.exact_recovery) recover_by(*function_.exact_recovery);
    if (!hessian.entries_are_exact()) {
      fail(MLOPT_ERROR_UNSUPPORTED, "this method needs the entries of the Hessian, which is dense or has no known ",
           "pattern, and ", space().global_size(), " unknowns are too many to recover it column by column; ",
           "give its sparsity pattern, or use subproblem=gltr");
    }
  }
  if (hessian.entries) ++space().counts().hessian_evaluations;
}

Hessian UserObjective::hessian(const Vector &x, const Vector &g, HessianNeed need) {
  if (abilities_.hessian_entries && !distrusted_) return hessian_from_entries(x);
  Hessian hessian = takes_differences() ? hessian_from_differences(x, g) : hessian_from_products(x);
  const bool recovers = need == HessianNeed::kNarrowEntries
                            ? function_.cheap_recovery && width_of(hessian) <= kWideStencil
                            : need != HessianNeed::kProduct;
  if (recovers) recover_entries(hessian, need);
  if (abilities_.hessian_entries && !hessian.entries) hessian.entries = hessian_from_entries(x).entries;
  return hessian;
}

}  // namespace mlopt
