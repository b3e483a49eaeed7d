// Turns what a TAO holds into a Problem.
#pragma once

#include <petsctao.h>

#include <span>

#include "levels/hierarchy_settings.hpp"
#include "objective/problem.hpp"
#include "petsc/held_unknowns.hpp"

namespace mlopt::petsc {

struct TaoProblem : Problem {
  std::shared_ptr<HeldUnknowns> held;  // the function of level 0
};

// Moves the start into the bounds.
TaoProblem make_problem(Tao tao, const HierarchySettings &settings, Vector &start);

// They are composed with the TAO, where a program that does not link this library can put them too.
void set_interpolations(Tao tao, std::span<const Mat> interpolations);

}  // namespace mlopt::petsc
