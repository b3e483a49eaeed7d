// The two kinds of Function that the C interface offers: callbacks, and a quadratic.
#pragma once

#include "api/description.hpp"
#include "api/host.hpp"
#include "objective/function.hpp"

namespace mlopt {

std::shared_ptr<Function> make_callback_function(const Callbacks &callbacks, LevelDescription level, Host &host);

// The description must outlive it.
std::shared_ptr<Function> make_quadratic_function(const Description &description);

// In stencil storage if there is a grid and the entries suit it, and otherwise in compressed rows.
std::shared_ptr<const Matrix> stored_matrix(const Space &space, const std::optional<Grid> &grid,
                                            std::shared_ptr<const Csr> entries);

// Stands for values that nothing will write to.
inline Vector borrowed(const Space &space, const double *values) { return {space, const_cast<double *>(values)}; }

}  // namespace mlopt
