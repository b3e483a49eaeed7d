// Everything that the user has said about a problem. Large parts are shared and never changed, so a copy is cheap.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "api/sparse_input.hpp"
#include "linalg/grid.hpp"
#include "mlopt.h"

namespace mlopt {

template <class Pointer>
struct Callback {
  Pointer function = nullptr;
  void *user = nullptr;

  explicit operator bool() const { return function != nullptr; }
};

struct Callbacks {
  Callback<mlopt_objective_fn> objective;
  Callback<mlopt_gradient_fn> gradient;
  Callback<mlopt_objective_gradient_fn> objective_gradient;
  Callback<mlopt_hessian_vector_fn> hessian_vector;
  Callback<mlopt_hessian_fn> hessian;
};

using SharedValues = std::shared_ptr<const std::vector<double>>;

// A copy of the caller's array, which must be finite.
SharedValues copied_values(const char *name, const double *values, Index count);

// One level, as its callbacks see it.
struct LevelDescription {
  Index size = 0;
  std::optional<Grid> grid;
  // At most one of these is present.
  std::vector<NodeOffset> stencil;
  std::shared_ptr<const SparseLayout> layout;

  bool declares_entries() const { return layout != nullptr || !stencil.empty(); }
  Index hessian_size() const;
};

struct Description {
  Index size = 0;
  std::optional<Grid> grid;
  std::vector<std::shared_ptr<const Csr>> prolongations;
  int block_size = 1;
  int near_null_count = 0;
  SharedValues near_null_vectors;

  Callbacks callbacks;
  bool coarse_evaluation = false;
  std::vector<NodeOffset> stencil;
  std::map<int, std::shared_ptr<const SparseLayout>> layouts;  // by level

  std::shared_ptr<const Csr> quadratic;
  SharedValues linear;  // present with the quadratic

  // Both are null if no bound is finite.
  SharedValues lower;
  SharedValues upper;

  bool has_grid_levels() const { return grid && prolongations.empty(); }
  int level_count() const;
  // Fails if there is no such level.
  LevelDescription level(int index) const;
};

}  // namespace mlopt
