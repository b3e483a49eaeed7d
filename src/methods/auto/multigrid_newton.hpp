// What `auto` runs: Newton's method, with conjugate gradients under a multigrid cycle for the step, a line search,
// and damping by the Laplacian where the quadratic model fails.
#pragma once

#include <memory>

#include "methods/method.hpp"

namespace mlopt {

// The objective's Hessian must have cheap entries, exact or not.
std::unique_ptr<Method> make_multigrid_newton(const MethodContext &context);

}  // namespace mlopt
