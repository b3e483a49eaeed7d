// The C calls that create a problem and describe its unknowns and levels.
#include <algorithm>

#include "api/problem_handle.hpp"

namespace mlopt {
namespace {

// Beyond any machine, and small enough that no count of entries or bytes overflows.
constexpr Index kMaxUnknowns = Index{1} << 44;
// Leaves room for algebraic levels below the last one.
constexpr int kMaxGivenLevels = kMaxLevels / 2;
constexpr int kMaxNearNullVectors = 64;

template <class Describe>
void create_problem(mlopt_problem **problem, const Describe &describe) {
  *required(problem, "problem") = nullptr;
  Description description;
  describe(description);
  *problem = new mlopt_problem{std::make_shared<SharedDescription>(std::move(description))};
}

Grid checked_grid(int dims, const int64_t *shape, int fields) {
  require_within("dims", dims, 1, kAxes);
  required(shape, "shape");
  require_within("fields", fields, 1, std::numeric_limits<int>::max());
  Grid grid;
  grid.dims = dims;
  grid.fields = fields;
  for (int axis = 0; axis < dims; ++axis) {
    require_within(text("shape[", axis, "]"), shape[axis], 1, kMaxUnknowns);
    if (shape[axis] > kMaxUnknowns / grid.size()) {
      fail(MLOPT_ERROR_ARGUMENT, "shape and fields give too many unknowns; expected at most ", kMaxUnknowns);
    }
    grid.shape[axis] = shape[axis];
  }
  return grid;
}

Side checked_side(const char *name, int side) {
  if (side == MLOPT_BOUNDARY_FIXED) return Side::kFixed;
  if (side == MLOPT_BOUNDARY_FREE) return Side::kFree;
  if (side == MLOPT_BOUNDARY_PERIODIC) return Side::kPeriodic;
  fail(MLOPT_ERROR_ARGUMENT, name, " is ", side, "; expected MLOPT_BOUNDARY_FIXED, _FREE or _PERIODIC");
}

template <class Integer>
void add_level(Description &description, Index coarse_n, const Integer *row_start, const Integer *columns,
               const double *weights) {
  auto &prolongations = description.prolongations;
  if (prolongations.size() + 1 >= kMaxGivenLevels) {
    fail(MLOPT_ERROR_ARGUMENT, "the problem has ", kMaxGivenLevels, " levels already, which is the most");
  }
  const Index fine_n = prolongations.empty() ? description.size : prolongations.back()->column_count;
  require_within("coarse_n", coarse_n, 1, fine_n);
  Csr matrix = read_matrix(read_rows(fine_n, coarse_n, row_start, columns), SparseLayout::Form::kRectangular,
                           weights, "weights");
  if (std::all_of(matrix.values.begin(), matrix.values.end(), [](double weight) { return weight == 0; })) {
    fail(MLOPT_ERROR_ARGUMENT, "the prolongation is zero; expected some weights that are not");
  }
  prolongations.push_back(std::make_shared<const Csr>(std::move(matrix)));
}

}  // namespace

}  // namespace mlopt

using namespace mlopt;

int mlopt_problem_create(int64_t n, mlopt_problem **problem) {
  return guarded([&] {
    create_problem(problem, [&](Description &description) {
      require_within("n", n, 1, kMaxUnknowns);
      description.size = n;
    });
  });
}

int mlopt_problem_create_grid(int dims, const int64_t *shape, int fields, mlopt_problem **problem) {
  return guarded([&] {
    create_problem(problem, [&](Description &description) {
      description.size = description.grid.emplace(checked_grid(dims, shape, fields)).size();
    });
  });
}

void mlopt_problem_destroy(mlopt_problem *problem) { delete problem; }

int mlopt_problem_set_boundary(mlopt_problem *problem, int axis, int low, int high) {
  return change_problem(problem, [&](Description &description) {
    if (!description.grid)
      fail(MLOPT_ERROR_ARGUMENT, "problem has no sides; expected one that was created as a grid");
    Grid &grid = *description.grid;
    require_within("axis", axis, 0, grid.dims - 1);
    grid.low[axis] = checked_side("low", low);
    grid.high[axis] = checked_side("high", high);
    if ((low == MLOPT_BOUNDARY_PERIODIC) != (high == MLOPT_BOUNDARY_PERIODIC)) {
      fail(MLOPT_ERROR_ARGUMENT, "only one of low and high is periodic; expected both or neither");
    }
  });
}

int mlopt_problem_level_count(const mlopt_problem *problem, int *count) {
  return inspect_problem(
      problem, [&](const Description &description) { *required(count, "count") = description.level_count(); });
}

int mlopt_problem_level_size(const mlopt_problem *problem, int level, int64_t *n) {
  return inspect_problem(
      problem, [&](const Description &description) { *required(n, "n") = description.level(level).size; });
}

int mlopt_problem_level_shape(const mlopt_problem *problem, int level, int64_t *shape) {
  return inspect_problem(problem, [&](const Description &description) {
    const std::optional<Grid> grid = description.level(level).grid;
    if (!grid) {
      fail(MLOPT_ERROR_ARGUMENT, "level ", level, " is not a grid; mlopt_problem_level_size gives its size");
    }
    std::copy_n(grid->shape.begin(), grid->dims, required(shape, "shape"));
  });
}

int mlopt_problem_add_level(mlopt_problem *problem, int64_t coarse_n, const int64_t *row_start,
                            const int64_t *columns, const double *weights) {
  return change_problem(
      problem, [&](Description &description) { add_level(description, coarse_n, row_start, columns, weights); });
}

int mlopt_problem_add_level_i32(mlopt_problem *problem, int64_t coarse_n, const int32_t *row_start,
                                const int32_t *columns, const double *weights) {
  return change_problem(
      problem, [&](Description &description) { add_level(description, coarse_n, row_start, columns, weights); });
}

int mlopt_problem_set_block_size(mlopt_problem *problem, int size) {
  return change_problem(problem, [&](Description &description) {
    if (size < 1 || description.size % size != 0) {
      fail(MLOPT_ERROR_ARGUMENT, "size is ", size, "; expected a positive divisor of n = ", description.size);
    }
    description.block_size = size;
  });
}

int mlopt_problem_set_near_null_space(mlopt_problem *problem, int count, const double *vectors) {
  return change_problem(problem, [&](Description &description) {
    require_within("count", count, 0, kMaxNearNullVectors);
    description.near_null_count = count;
    description.near_null_vectors =
        count > 0 ? copied_values("vectors", vectors, count * description.size) : nullptr;
  });
}
