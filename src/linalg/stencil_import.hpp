// Builds a grid's Hessian, in stencil storage, from what the user holds.
#pragma once

#include <memory>
#include <vector>

#include "linalg/grid.hpp"
#include "linalg/operator.hpp"

namespace mlopt {

// From the values of mlopt_problem_set_hessian, for distinct offsets that include the centre and each one's
// opposite. Fails with MLOPT_ERROR_ARGUMENT if they are not symmetric, and returns null if they are not finite.
std::unique_ptr<Matrix> matrix_from_stencil(const Space &space, const Grid &grid,
                                            const std::vector<NodeOffset> &offsets, const double *values);

// From a whole symmetric matrix, or null if its entries are too scattered for stencil storage to pay.
std::unique_ptr<Matrix> stencil_matrix_from_csr(const Space &space, const Grid &grid, const Csr &csr);

}  // namespace mlopt
