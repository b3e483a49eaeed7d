// A grid problem as a finite-element code would hold it: the same unknowns, with the stencil as compressed rows.
#pragma once

#include "gallery/problem.hpp"

namespace mlopt::gallery {

// The result refers to `problem`, which must have entries.
std::unique_ptr<Problem> without_grid(const Problem &problem);

}  // namespace mlopt::gallery
