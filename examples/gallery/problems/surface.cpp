// The minimal surface over the unit square that spans two parabolic arches:
//
//   f(u) = int sqrt(1 + |grad u|^2),   u = arch x (1 - x) on y = 0 and y = 1,   u = 0 on x = 0 and x = 1.
#include "gallery/energies/area.hpp"

namespace mlopt::gallery {

Definition define_surface() {
  return {.name = "surface",
          .summary = "a minimal surface between two arches",
          .dims = 2,
          .parameters = {{"arch", 1, -1e3, 1e3, "the factor on the boundary values x (1 - x)"}},
          .make = [](const Setting &setting) -> std::unique_ptr<Problem> {
            return std::make_unique<AreaProblem>(setting, setting.parameters.at("arch"));
          }};
}

}  // namespace mlopt::gallery
