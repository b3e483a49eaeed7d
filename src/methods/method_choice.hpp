// Builds the method that the option `method` names, and makes the choice that `auto` stands for.
#pragma once

#include <memory>

#include "methods/method.hpp"

namespace mlopt {

// Fails with MLOPT_ERROR_UNSUPPORTED if the chosen method cannot solve the session's problem.
void check_method_applies(Session &session);

// Also sets the statistic `method`.
std::unique_ptr<Method> make_method(const MethodContext &context, const Iterate &start);

}  // namespace mlopt
