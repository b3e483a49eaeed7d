// A membrane under a unit load, held at u = 0 on x = 0 and free on y = 0 and y = 1. On x = 1 it meets the rim
// l(y) = sqrt(1 - (y - 1/2)^2) - 1.3.
//
//   membrane:  f(u) = int |grad u|^2 + u,       u = l on x = 1
//   contact:   f(u) = int |grad u|^2 / 2 + u,   u >= l on x = 1
#include <cmath>
#include <limits>

#include "gallery/energies/diffusion.hpp"

namespace mlopt::gallery {
namespace {

double rim(double y) { return std::sqrt(1 - (y - 0.5) * (y - 0.5)) - 1.3; }

class Membrane : public DiffusionProblem {
 public:
  explicit Membrane(const Setting &setting) : DiffusionProblem(setting, {2, 2, 2}, -1) {}

 private:
  double end_value(const Node &line) const override { return rim(grid().axes[1].position(line[1])); }

  // The half cells next to the rim add a constant: its load, and its own slope towards the line before.
  double add_reaction(const Node &line, const double *u, double *g) const override {
    const double rise = line[1] == 0 ? 0 : end_value(line) - end_value(shifted(line, {0, -1, 0}));
    const double slope = rise / grid().axes[1].spacing();
    const double constant = (line_volume(line) * end_value(line) + grid().cell_volume() * slope * slope) / 2;
    return DiffusionProblem::add_reaction(line, u, g) + constant;
  }
};

class Contact : public DiffusionProblem {
 public:
  explicit Contact(const Setting &setting) : DiffusionProblem(setting, {1, 1, 1}, -1) {}

  Bounds bounds() const override {
    const auto floor = [](const Point &p) {
      return p[0] < 1 ? -std::numeric_limits<double>::infinity() : rim(p[1]);
    };
    return {sample(floor), {}};
  }
};

}  // namespace

Definition define_membrane() {
  return {.name = "membrane",
          .summary = "a loaded membrane with two free sides",
          .dims = 2,
          .sides = {{{MLOPT_BOUNDARY_FIXED, MLOPT_BOUNDARY_FIXED}, kFreeSides}},
          .make = construct<Membrane>};
}

Definition define_contact() {
  return {.name = "contact",
          .summary = "a membrane that rests on a rim, as a lower bound along one side",
          .dims = 2,
          .sides = {{{MLOPT_BOUNDARY_FIXED, MLOPT_BOUNDARY_FREE}, kFreeSides}},
          .make = construct<Contact>};
}

}  // namespace mlopt::gallery
