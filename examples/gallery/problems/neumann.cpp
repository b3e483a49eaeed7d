// The Dirichlet-to-Neumann problem: find the values a(x) on the lower edge of [0, pi]^2 whose harmonic extension u,
// zero on the other edges, has a given normal derivative there:
//
//   f(a) = int (u_y(x, 0) - phi)^2 dx,   phi = sin x + sin 2x + ... + sin 15x + sin 40x.
//
// u solves the five-point scheme, and u_y is a one-sided difference. Each sine mode of a extends by itself, so the
// map from a to u_y is diagonal in those modes, and dense in the nodes.
#include <algorithm>

#include "gallery/energies/sine_transform.hpp"
#include "gallery/problem.hpp"

namespace mlopt::gallery {
namespace {

double flux(const Point &p) {
  const double x = std::numbers::pi * p[0];
  double sum = std::sin(40 * x);
  for (int k = 1; k <= 15; ++k) sum += std::sin(k * x);
  return sum;
}

class Neumann : public Problem {
 public:
  explicit Neumann(const Setting &setting)
      : Problem(setting),
        n_(grid().nodes()),
        spacing_(std::numbers::pi * grid().axes[0].spacing()),
        transform_(n_),
        flux_modes_(transform_(sample(flux).data())) {
    // Row j of a mode's extension is sinh(decay (n + 1 - j)) / sinh(decay (n + 1)).
    const auto rows = static_cast<double>(n_);
    for (int64_t k = 0; k < n_; ++k) {
      const double decay = 2 * std::asinh(std::sqrt(transform_.eigenvalue(k)) / 2);
      const double first_row =
          std::exp(-decay) * std::expm1(-2 * decay * rows) / std::expm1(-2 * decay * (rows + 1));
      gains_.push_back((first_row - 1) / spacing_);
    }
  }

  double evaluate(const double *x, double *g) const override { return misfit(x, 1, g); }
  void hessian_vector(const double * /*x*/, const double *v, double *hv) const override { misfit(v, 0, hv); }

  std::vector<double> truth() const override {
    std::vector<double> modes(n_);
    for (int64_t k = 0; k < n_; ++k) modes[k] = flux_modes_[k] / gains_[k];
    return transform_(modes.data());
  }

 private:
  // f and g for the target flux_weight * phi.
  double misfit(const double *a, double flux_weight, double *g) const {
    std::vector<double> modes = transform_(a);
    double squares = 0;
    for (int64_t k = 0; k < n_; ++k) {
      const double residual = gains_[k] * modes[k] - flux_weight * flux_modes_[k];
      squares += residual * residual;
      modes[k] = 2 * spacing_ * gains_[k] * residual;
    }
    if (g != nullptr) std::copy_n(transform_(modes.data()).begin(), n_, g);
    return spacing_ * squares;
  }

  int64_t n_;
  double spacing_;
  SineTransform transform_;
  std::vector<double> flux_modes_;
  std::vector<double> gains_;  // u_y over a, for each mode
};

}  // namespace

Definition define_neumann() {
  return {.name = "neumann",
          .summary = "boundary values from a normal derivative; the Hessian is dense",
          .dims = 1,
          .hessian = Hessian::kProduct,
          .make = construct<Neumann>};
}

}  // namespace mlopt::gallery
