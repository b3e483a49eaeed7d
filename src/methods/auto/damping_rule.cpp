#include "methods/auto/damping_rule.hpp"

namespace mlopt {
namespace {

struct Roughness {
  double of_direction;  // d'Ld
  double stiffness;     // the weight at which L has the Hessian's mean diagonal
};

Roughness roughness(const Matrix &hessian, const Vector &d) {
  const auto laplacian = hessian.graph_laplacian();
  Vector image(d.space());
  laplacian->multiply(d, image);
  const double trace = norm1(laplacian->diagonal());
  return {dot(d, image), trace > 0 ? norm1(hessian.diagonal()) / trace : 0};
}

// Whether the Hessian comes mostly from terms in single unknowns, which do not cancel in its row sums.
bool is_pointwise(const Matrix &hessian) {
  Vector sums(hessian.space());
  hessian.multiply(filled(hessian.space(), 1), sums);
  return norm1(sums) > 0.5 * norm1(hessian.diagonal());
}

}  // namespace

void DampingRule::set_mass(double mass) {
  damping_.mass = mass;
  negligible_.mass = 1e-2 * mass;
}

void DampingRule::make_convex(const Matrix &hessian, const Vector &g, const Vector &d, double curvature,
                              double reach) {
  // With no curvature at all, add as much as stops the step at the reach.
  const double lacking =
      std::max(-2 * curvature, std::abs(dot(g, d)) * norm_inf(d) / reach * (curvature < 0 ? 1e-3 : 1));
  const Roughness rough = roughness(hessian, d);
  const double stiffness = 2 * damping_.stiffness + lacking / rough.of_direction;
  const bool is_rough = rough.of_direction > 0.5 * dot(d, d);
  if (is_rough && stiffness <= 2 * rough.stiffness) {
    damping_.stiffness = stiffness;
    negligible_.stiffness = 1e-2 * stiffness;
  } else {
    set_mass(2 * damping_.mass + lacking / dot(d, d));
  }
}

// The line search copes with a few short steps by itself, and faster than damping would.
void DampingRule::note_length(const Matrix &hessian, const Vector &s, double curvature, double length) {
  short_steps_ = length < 0.3 ? short_steps_ + 1 : 0;
  if (length >= (damping_.any() ? 0.7 : short_steps_ >= 4 ? 0.3 : 0.03)) return;
  const double lacking = (1 / length - 1) * curvature;
  // Stiffness would let each unknown that has settled hold back its neighbours.
  if (is_pointwise(hessian)) {
    damping_.stiffness = 0;
    set_mass(damping_.mass + lacking / dot(s, s));
    return;
  }
  const Roughness rough = roughness(hessian, s);
  if (rough.of_direction > 0) {
    damping_.stiffness = std::min(damping_.stiffness + lacking / rough.of_direction, rough.stiffness);
    negligible_.stiffness = 1e-2 * damping_.stiffness;
  }
  damping_.mass *= 2;
}

void DampingRule::distrust(const Matrix &hessian) {
  set_mass(std::max(100 * damping_.mass, 1e-3 * norm_inf(hessian.diagonal())));
}

void DampingRule::relax(double ratio) {
  const double factor = ratio > 0.9 ? 0.1 : ratio > 0.5 ? 0.4 : 1;
  damping_.stiffness *= factor;
  damping_.mass *= factor;
  if (damping_.stiffness < negligible_.stiffness) damping_.stiffness = 0;
  if (damping_.mass < negligible_.mass) damping_.mass = 0;
}

}  // namespace mlopt
