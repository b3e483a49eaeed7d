// mlopt for C++20: the calls of mlopt.h with ownership, spans, lambdas and exceptions.
// SPDX-License-Identifier: BSD-3-Clause
#pragma once

#include "mlopt/errors.hpp"
#include "mlopt/problem.hpp"
#include "mlopt/solver.hpp"
