// The multilevel More-Sorensen method of Toint, Tomanos and Weber Mendonca. The subproblem is restricted to every
// level and solved from the coarsest up, each level's multiplier being the next one's first guess. Only the
// coarsest level is factorized: the others solve their systems by multigrid and take their lowest eigenpair from
// RQMG.
#pragma once

#include "subproblem/shifted_hessian.hpp"
#include "subproblem/subproblem_settings.hpp"

namespace mlopt {

struct SubproblemAccuracy {
  double length = 0;    // relative to the radius, of a step on the boundary
  double interior = 0;  // the relative residual of the system with multiplier 0
  bool global = false;  // whether to verify that the step is the global minimizer

  // The relative residual of the other systems.
  double boundary() const { return length / 100; }
  // The residual to stop at. The model value is then wrong by at most twice that times the radius.
  double residual(bool on_boundary, double g_norm, double decrease, double radius) const {
    const double harmless = global ? length / 10 * decrease / radius : kInfinity;
    return std::max(std::min(g_norm * (on_boundary ? boundary() : interior), harmless), kEpsilon * g_norm);
  }
};

// Without a hierarchy this is the same search on plain conjugate gradients and the Lanczos method.
Step multilevel_more_sorensen(Spectrum &spectrum, const Vector &g, double radius, MmsVariant variant,
                              SubproblemAccuracy accuracy);

}  // namespace mlopt
