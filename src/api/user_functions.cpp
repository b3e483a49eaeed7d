#include "api/user_functions.hpp"

#include "linalg/csr_matrix.hpp"
#include "linalg/stencil_import.hpp"

namespace mlopt {
namespace {

class CallbackFunction final : public Function {
 public:
  CallbackFunction(const Callbacks &callbacks, LevelDescription level, Host &host)
      : callbacks_(callbacks), level_(std::move(level)), host_(host) {}

  Abilities abilities() const override {
    return {.objective_alone = static_cast<bool>(callbacks_.objective),
            .gradient_alone = static_cast<bool>(callbacks_.gradient),
            .both_together = static_cast<bool>(callbacks_.objective_gradient),
            .hessian_vector = static_cast<bool>(callbacks_.hessian_vector),
            .hessian_entries = callbacks_.hessian && level_.declares_entries()};
  }

  bool evaluate(const Vector &x, double *f, Vector *g) override {
    if (f == nullptr) return call("gradient", callbacks_.gradient, x, g->data());
    *f = kNotANumber;  // so that a callback that forgets to write it is found out
    if (g == nullptr) return call("objective", callbacks_.objective, x, f);
    return call("objective_gradient", callbacks_.objective_gradient, x, f, g->data());
  }

  bool hessian_vector(const Vector &x, const Vector &v, Vector &product) override {
    return call("hessian_vector", callbacks_.hessian_vector, x, v.data(), product.data());
  }

  std::shared_ptr<const Matrix> hessian_entries(const Vector &x) override {
    const Space &space = x.space();
    Vector values = zeros(Space(space.workspace(), space.level(), level_.hessian_size()));
    if (!call("hessian", callbacks_.hessian, x, values.data())) return nullptr;
    if (level_.grid && !level_.layout)
      return matrix_from_stencil(space, *level_.grid, level_.stencil, values.data());
    std::optional<Csr> entries = level_.layout->matrix(values.data(), space.workspace(), &space.arena());
    values = {};
    return entries ? stored_matrix(space, level_.grid, std::make_shared<const Csr>(std::move(*entries))) : nullptr;
  }

 private:
  template <class Pointer, class... Arrays>
  bool call(const char *name, const Callback<Pointer> &callback, const Vector &x, Arrays... arrays) {
    return host_.evaluates(
        name, [&] { return callback.function(x.space().level(), x.size(), x.data(), arrays..., callback.user); });
  }

  Callbacks callbacks_;
  LevelDescription level_;
  Host &host_;
};

class QuadraticFunction final : public Function {
 public:
  explicit QuadraticFunction(const Description &description) : description_(description) {}

  Abilities abilities() const override {
    return {.gradient_alone = true, .both_together = true, .hessian_entries = true, .constant_hessian = true};
  }

  // g = Hx + c, and f = x'(g + c)/2.
  bool evaluate(const Vector &x, double *f, Vector *g) override {
    const Vector linear = borrowed(x.space(), description_.linear->data());
    hessian_vector(x, x, *g);
    add_scaled(1, linear, *g);
    if (f != nullptr) *f = (dot(x, *g) + dot(x, linear)) / 2;
    return true;
  }

  bool hessian_vector(const Vector &x, const Vector &v, Vector &product) override {
    hessian_entries(x)->multiply(v, product);
    return true;
  }

  std::shared_ptr<const Matrix> hessian_entries(const Vector &x) override {
    if (!hessian_) hessian_ = stored_matrix(x.space(), description_.grid, description_.quadratic);
    return hessian_;
  }

 private:
  const Description &description_;
  std::shared_ptr<const Matrix> hessian_;  // stored at first use, which is within the solve's clock
};

}  // namespace

std::shared_ptr<Function> make_callback_function(const Callbacks &callbacks, LevelDescription level, Host &host) {
  return std::make_shared<CallbackFunction>(callbacks, std::move(level), host);
}

std::shared_ptr<Function> make_quadratic_function(const Description &description) {
  return std::make_shared<QuadraticFunction>(description);
}

std::shared_ptr<const Matrix> stored_matrix(const Space &space, const std::optional<Grid> &grid,
                                            std::shared_ptr<const Csr> entries) {
  if (grid) {
    if (auto stencil = stencil_matrix_from_csr(space, *grid, *entries)) return stencil;
  }
  return std::make_shared<CsrMatrix>(space, std::move(entries));
}

}  // namespace mlopt
