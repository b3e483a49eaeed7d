// What the user has declared about a level's Hessian, in the form that the derivative check takes.
#pragma once

#include "api/description.hpp"
#include "objective/derivative_check.hpp"

namespace mlopt {

DeclaredStructure declared_structure(const LevelDescription &level, const Space &space);

}  // namespace mlopt
