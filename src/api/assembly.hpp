// Turns what the user has said about a problem into what the methods work on.
#pragma once

#include "api/description.hpp"
#include "api/host.hpp"
#include "objective/problem.hpp"

namespace mlopt {

// Fails with MLOPT_ERROR_ARGUMENT if the description is incomplete, or its parts do not fit together. All three
// arguments must outlive the result.
Problem assemble_problem(const Description &description, Workspace &workspace, Host &host);

}  // namespace mlopt
