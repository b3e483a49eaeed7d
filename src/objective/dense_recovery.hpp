// Recovers any Hessian from n products, a column at a time.
#pragma once

#include <memory>

#include "objective/recovery.hpp"

namespace mlopt {

// Up to these sizes it serves as a level's cheap recovery, and as its exact one.
constexpr Index kLargestCheapDenseRecovery = 100;
constexpr Index kLargestDenseRecovery = 5000;

// The result is a CsrMatrix that keeps only the nonzero entries.
std::shared_ptr<Recovery> make_dense_recovery();

}  // namespace mlopt
