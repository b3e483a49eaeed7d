// Poisson's equation on the unit square or cube, with u = 0 on the boundary:
//
//   f(u) = int (kx u_x^2 + ky u_y^2 + kz u_z^2) / 2 - load u.
#include "gallery/energies/diffusion.hpp"

namespace mlopt::gallery {
namespace {

std::unique_ptr<Problem> make_poisson(const Setting &setting) {
  const Parameters &given = setting.parameters;
  const Point conductivity = {given.at("kx"), given.at("ky"), setting.grid.dims == 3 ? given.at("kz") : 0};
  return std::make_unique<DiffusionProblem>(setting, conductivity, given.at("load"));
}

}  // namespace

Definition define_poisson2d() {
  return {.name = "poisson2d",
          .summary = "Poisson's equation on a square",
          .dims = 2,
          .parameters = {{"load", 8, -1e12, 1e12, "the right-hand side"},
                         {"kx", 1, 1e-12, 1e12, "the conductivity along x"},
                         {"ky", 1, 1e-12, 1e12, "the conductivity along y"}},
          .make = make_poisson};
}

Definition define_poisson3d() {
  Definition definition = define_poisson2d();
  definition.name = "poisson3d";
  definition.summary = "Poisson's equation on a cube";
  definition.dims = 3;
  definition.default_size = 63;
  definition.parameters.push_back({"kz", 1, 1e-12, 1e12, "the conductivity along z"});
  return definition;
}

}  // namespace mlopt::gallery
