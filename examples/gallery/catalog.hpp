// The gallery's problems by name.
//
//   const auto problem = make_problem("surface", {1023});
//   const Binding binding(*problem, {.hessian = Hessian::kProduct});
//   Solver solver(binding, {"gradient_rtol=1e-8"});
//
// To add a problem, put a file in problems/ with a function `Definition define_NAME()`. The build finds it.
#pragma once

#include "gallery/problem.hpp"

namespace mlopt::gallery {

const std::vector<Definition> &catalog();

// These throw std::invalid_argument for an unknown name, or a size or parameter that the problem does not allow.
const Definition &find_definition(const std::string &name);

// `size` counts the interior nodes, with one number for all axes or one for each. A free side adds a node to its
// axis. An empty size, and a parameter that is left out, take their defaults.
std::unique_ptr<Problem> make_problem(const std::string &name, const Size &size = {},
                                      const Parameters &parameters = {});

}  // namespace mlopt::gallery
