// The rows that algebraic coarsening sets apart.
#pragma once

#include "linalg/csr_algebra.hpp"

namespace mlopt {

// A longer row, such as that of a global parameter, goes to the next level as it is, and no other unknown is
// interpolated from it or through it. The set-up therefore stays linear in n.
inline Index longest_sparse_row(const Csr &a) { return 200 + 10 * entry_count(a) / a.row_count; }

// Smoothing alone solves for an unknown whose couplings add up to less than this share of its diagonal.
constexpr double kNegligibleCoupling = 0.1;

}  // namespace mlopt
