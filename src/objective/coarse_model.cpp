#include "objective/coarse_model.hpp"

#include "linalg/composed_operators.hpp"

namespace mlopt {
namespace {

class GalerkinModel final : public Objective {
 public:
  GalerkinModel(Vector g, std::shared_ptr<const Matrix> hessian)
      : Objective(g.space()), g_(std::move(g)), hessian_(std::move(hessian)) {}

  bool evaluate(const Vector &s, double *f, Vector *g) override {
    Vector product(space());
    const double value = dot(g_, s) + hessian_->apply_and_dot(s, product) / 2;
    if (f != nullptr) *f = value;
    if (g != nullptr) combine(1, g_, 1, product, *g);
    return std::isfinite(value);
  }
  bool evaluates_together() const override { return true; }
  Hessian hessian(const Vector & /*x*/, const Vector & /*g*/, HessianNeed /*need*/) override {
    return {hessian_, hessian_};
  }
  bool is_quadratic() const override { return true; }

 private:
  Vector g_;
  std::shared_ptr<const Matrix> hessian_;
};

class CoherentModel final : public Objective {
 public:
  CoherentModel(Objective &coarse, Vector origin, Vector linear)
      : Objective(coarse.space()), coarse_(coarse), origin_(std::move(origin)), linear_(std::move(linear)) {}

  // `own` is the Hessian of f at the origin.
  void match_hessian(const Matrix &wanted, const Hessian &own) {
    quadratic_ = wanted.plus(-1, *own.entries);
    first_hessian_ = corrected(own);
  }

  bool evaluate(const Vector &x, double *f, Vector *g) override {
    if (!coarse_.evaluate(x, f, g)) return false;
    const Vector s = step_to(x);
    const Vector slope = correction_gradient(s);
    if (f != nullptr) *f += (dot(linear_, s) + dot(slope, s)) / 2;
    if (g != nullptr) add_scaled(1, slope, *g);
    return true;
  }
  bool evaluates_together() const override { return coarse_.evaluates_together(); }
  bool is_quadratic() const override { return coarse_.is_quadratic(); }

  Hessian hessian(const Vector &x, const Vector &g, HessianNeed need) override {
    const Vector s = step_to(x);
    if (first_hessian_.product && norm_inf(s) == 0) return first_hessian_;
    Vector own_gradient = correction_gradient(s);
    combine(1, g, -1, own_gradient, own_gradient);
    return corrected(coarse_.hessian(x, own_gradient, need));
  }

 private:
  Vector step_to(const Vector &x) const {
    Vector s(space());
    combine(1, x, -1, origin_, s);
    return s;
  }
  // v + W s
  Vector correction_gradient(const Vector &s) const {
    if (!quadratic_) return clone(linear_);
    Vector slope(space());
    quadratic_->apply(s, slope);
    add_scaled(1, linear_, slope);
    return slope;
  }
  Hessian corrected(const Hessian &own) const {
    Hessian sum = own;
    if (!quadratic_) return sum;
    if (own.entries) sum.entries = quadratic_->plus(1, *own.entries);
    sum.product = sum.entries;
    if (!own.entries_are_exact()) sum.product = operator_sum(own.product, quadratic_);
    return sum;
  }

  Objective &coarse_;
  Vector origin_;
  Vector linear_;
  std::shared_ptr<const Matrix> quadratic_;
  Hessian first_hessian_;
};

}  // namespace

CoarseModel galerkin_model(Vector g, std::shared_ptr<const Matrix> hessian) {
  auto model = std::make_unique<GalerkinModel>(clone(g), std::move(hessian));
  Vector origin = zeros(g.space());
  return {std::move(model), {std::move(origin), std::move(g), 0}};
}

CoarseModel coherent_model(Objective &coarse, Vector y, Vector g, const Matrix *hessian) {
  double f = 0;
  Vector own_gradient(y.space());
  if (!coarse.evaluate(y, &f, &own_gradient)) return {};
  Vector linear(y.space());
  combine(1, g, -1, own_gradient, linear);
  auto model = std::make_unique<CoherentModel>(coarse, clone(y), std::move(linear));
  if (hessian) {
    const Hessian own = coarse.hessian(y, own_gradient, HessianNeed::kCheapEntries);
    if (!own.entries) return {};
    model->match_hessian(*hessian, own);
  }
  return {std::move(model), {std::move(y), std::move(g), f}};
}

}  // namespace mlopt
