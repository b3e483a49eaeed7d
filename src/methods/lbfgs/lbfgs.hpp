// Limited-memory BFGS with a Wolfe line search, in its plain, multi-secant and multilevel forms.
#pragma once

#include <memory>

#include "methods/method.hpp"

namespace mlopt {

std::unique_ptr<Method> make_lbfgs(const MethodContext &context);

}  // namespace mlopt
