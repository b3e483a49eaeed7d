// Models of an objective on the next coarser level. With P the prolongation, and g and H the gradient and Hessian
// above, each has the gradient P'g at its origin, and the Galerkin and second-order ones have the Hessian P'HP.
#pragma once

#include <memory>

#include "objective/objective.hpp"

namespace mlopt {

// A model and its origin, with the value and gradient there. A null objective means that there is none.
struct CoarseModel {
  std::unique_ptr<Objective> objective;
  Iterate origin;
};

// g's + s'Hs/2 for a restricted gradient and Hessian.
CoarseModel galerkin_model(Vector g, std::shared_ptr<const Matrix> hessian);

// f(y + s) + v's + s'Ws/2 for the coarse level's own f, where v makes the gradient at the origin y equal to g.
// W makes the Hessian there equal to `hessian`, and is zero if that is null. There is no model if f is undefined
// at y, or if W needs entries that f does not have.
CoarseModel coherent_model(Objective &coarse, Vector y, Vector g, const Matrix *hessian);

}  // namespace mlopt
