// The search for negative curvature that precedes a report of convergence.
#pragma once

#include "methods/method.hpp"

namespace mlopt {

// A direction of unit length, zero at held unknowns, along which the Hessian is negative beyond its relative
// error, or an empty vector if none was found. It follows the option curvature_check, `off` included, sizes its
// effort by the work counted so far, and sets the statistic smallest_eigenvalue. `known.hessian` must be set.
Vector negative_curvature_direction(Session &session, int level, const CurvatureKnowledge &known);

}  // namespace mlopt
