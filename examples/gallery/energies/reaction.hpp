// Diffusion with a nonlinear reaction, on a grid whose sides are fixed at u = 0:
//
//   f(u) = int |grad u|^2 / 2 + strength V(u).
#pragma once

#include "gallery/energies/diffusion.hpp"
#include "gallery/energies/jet.hpp"
#include "gallery/energies/vectorized.hpp"

namespace mlopt::gallery {

// The strength is the problem's first parameter.
template <Jet (*kPotential)(double)>
class ReactionProblem : public DiffusionProblem {
 public:
  explicit ReactionProblem(const Setting &setting)
      : DiffusionProblem(setting, {1, 1, 1}, 0),
        weight_(parameter(definition().parameters.at(0).name) * grid().cell_volume()) {}

 private:
  double add_reaction(const Node & /*line*/, const double *u, double *g) const override {
    return vectorized([=, n = line_length(), weight = weight_] {
      double sum = 0;
      const auto add = [=](int64_t i) {
        const Jet potential = kPotential(u[i]);
        g[i] += weight * potential.slope;
        return potential.value;
      };
#pragma omp simd reduction(+ : sum)
      for (int64_t i = 0; i < n; ++i) sum += add(i);
      return weight * sum;
    });
  }

  bool reaction_curvature(const Node & /*line*/, const double *u, double *curvature) const override {
    vectorized([=, n = line_length(), weight = weight_] {
#pragma omp simd
      for (int64_t i = 0; i < n; ++i) curvature[i] = weight * kPotential(u[i]).curvature;
    });
    return true;
  }

  double weight_;
};

}  // namespace mlopt::gallery
