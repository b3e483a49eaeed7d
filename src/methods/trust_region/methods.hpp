// The trust-region methods.
#pragma once

#include <memory>
#include <optional>

#include "methods/method.hpp"

namespace mlopt {

// The basic trust-region method on one level. `subproblem`, if given, overrides the option of that name.
std::unique_ptr<Method> make_newton(const MethodContext &context,
                                    std::optional<SubproblemKind> subproblem = std::nullopt);

// The recursive multilevel trust-region method of Gratton, Sartenaer and Toint.
std::unique_ptr<Method> make_rmtr(const MethodContext &context);

}  // namespace mlopt
