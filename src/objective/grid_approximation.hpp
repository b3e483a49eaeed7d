// Stencil matrices that act on smooth vectors as a Hessian does, when its entries cannot be recovered exactly.
#pragma once

#include <functional>
#include <memory>

#include "linalg/grid.hpp"
#include "linalg/operator.hpp"

namespace mlopt {

// Smooth vectors feel the errors of a row only through their sum, which one product for each field corrects.
// Null for a null matrix.
std::shared_ptr<const Matrix> with_row_sums(const Grid &grid, const std::shared_ptr<const Matrix> &matrix,
                                            const Operator &product);

// A preconditioner for a dense Hessian, or null. `by_colouring` recovers a narrow stencil from an operator.
std::shared_ptr<const Matrix> dense_approximation(
    const Grid &grid, const Operator &product,
    const std::function<std::shared_ptr<const Matrix>(const Operator &)> &by_colouring);

}  // namespace mlopt
