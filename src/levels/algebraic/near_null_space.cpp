#include "levels/algebraic/near_null_space.hpp"

#include "levels/grid_levels.hpp"
#include "linalg/csr_algebra.hpp"

namespace mlopt {
namespace {

constexpr double kLargestMeanDeficit = 0.02;
constexpr int kLargestApparentBlock = 6;
constexpr Index kBlockSamples = 997;
constexpr int kImprovingSweeps = 8;

int coordinate(const Grid &grid, Index unknown, int axis) {
  return static_cast<int>(grid.coordinates(unknown / grid.fields)[axis]);
}

// The spacing of an axis, up to a factor that the axes share. In an isotropic solid each displacement is as stiff
// along its own axis as the others along theirs, and that stiffness enters the matrix over the squared spacing.
double relative_spacing(const Space &space, const Csr &a, const Grid &grid, int axis) {
  const double stiffness = space.sum([&](Index i) {
    if (i % grid.fields != axis) return 0.0;
    double sum = 0;
    for (const Index k : entries_in(a, i)) {
      if (a.columns[k] % grid.fields != axis) continue;
      const int distance = std::abs(coordinate(grid, a.columns[k], axis) - coordinate(grid, i, axis));
      if (2 * distance <= grid.shape[axis]) sum -= a.values[k] * distance * distance;
    }
    return sum;
  });
  return stiffness > 0 ? 1 / std::sqrt(stiffness) : 0;
}

NearNullSpace rigid_body_modes(const Space &space, const Csr &a, const Grid &grid) {
  std::array<double, kAxes> spacings{};
  for (int axis = 0; axis < grid.dims; ++axis) spacings[axis] = relative_spacing(space, a, grid, axis);
  NearNullSpace modes = field_constants(space, grid.fields, grid.dims * (grid.dims - 1) / 2);
  space.for_each([&](Index i) {
    double *rotation = &modes.values[i * modes.count + grid.fields];
    for (int first = 0; first < grid.dims; ++first) {
      for (int second = first + 1; second < grid.dims; ++second, ++rotation) {
        if (i % grid.fields == first) *rotation = -spacings[second] * coordinate(grid, i, second);
        if (i % grid.fields == second) *rotation = spacings[first] * coordinate(grid, i, first);
      }
    }
  });
  return modes;
}

// Finite-element codes store whole blocks, so the rows of a node have the same columns, except perhaps where
// constraints have been eliminated. Returns the longest run for which most nodes are like that.
int apparent_block_size(const Csr &a) {
  const Column *columns = a.columns.data();
  for (int size = kLargestApparentBlock; size > 1; --size) {
    if (a.row_count % size != 0) continue;
    const Index nodes = a.row_count / size;
    const Index samples = std::min(nodes, kBlockSamples);
    Index alike = 0;
    for (Index sample = 0; sample < samples; ++sample) {
      const Index *start = &a.row_start[size * (sample * nodes / samples)];
      bool same = true;
      for (int c = 1; c < size; ++c)
        same =
            same && std::equal(columns + start[0], columns + start[1], columns + start[c], columns + start[c + 1]);
      alike += same ? 1 : 0;
    }
    if (2 * alike > samples) return size;
  }
  return 1;
}

// The mean of the rows' negative sums relative to their magnitudes. It is near 0 for a discretized scalar operator,
// and not once the unknowns have been scaled one by one.
double mean_deficit(const Space &space, const Csr &a) {
  const double total = space.sum([&](Index i) {
    double sum = 0;
    double magnitude = 0;
    for (const Index k : entries_in(a, i)) {
      sum += a.values[k];
      magnitude += std::abs(a.values[k]);
    }
    return sum < 0 ? -sum / magnitude : 0;
  });
  return total / static_cast<double>(space.size());
}

// The constant of the matrix scaled to a unit diagonal, smoothed towards the null space.
NearNullSpace relaxed_candidate(const Matrix &matrix) {
  const Space &space = matrix.space();
  Vector start = matrix.diagonal();
  space.for_each([&](Index i) { start[i] = start[i] > 0 ? 1 / std::sqrt(start[i]) : 0; });
  Vector candidate = clone(start);
  const Vector zero = zeros(space);
  for (int sweep = 0; sweep < kImprovingSweeps; ++sweep)
    matrix.smooth(zero, candidate, sweep % 2 == 0 ? Sweep::kForward : Sweep::kBackward);
  NearNullSpace result = field_constants(space, 1);
  const bool diverged = !(norm_inf(candidate) <= 10 * norm_inf(start));
  std::copy_n((diverged ? start : candidate).data(), space.size(), result.values.begin());
  return result;
}

}  // namespace

NearNullSpace field_constants(const Space &space, int fields, int spare_vectors) {
  const int count = fields + spare_vectors;
  NearNullSpace result{Array<Column>(space.size() / fields + 1, space.arena()), count,
                       Array<double>(space.size() * count, space.arena())};
  for (Index node = 0; node <= result.nodes(); ++node) result.node_start[node] = static_cast<Column>(node * fields);
  space.for_each([&](Index i) {
    for (int c = 0; c < count; ++c) result.values[i * count + c] = i % fields == c ? 1 : 0;
  });
  return result;
}

std::optional<NearNullSpace> top_near_null_space(const Matrix &matrix, const Csr &a, const AlgebraicHints &hints) {
  const Space &space = matrix.space();
  const Index n = space.size();
  int fields = hints.block_size == 1 && hints.grid ? hints.grid->fields : hints.block_size;
  if (n % fields != 0) fields = 1;
  if (fields == 1 && !hints.grid) fields = apparent_block_size(a);

  const int given = hints.near_null_vectors ? hints.near_null_count : 0;
  if (given > 0 && static_cast<Index>(hints.near_null_vectors->size()) == given * n) {
    NearNullSpace result = field_constants(space, fields, given - fields);
    space.for_each([&](Index i) {
      for (int c = 0; c < given; ++c) result.values[i * given + c] = (*hints.near_null_vectors)[c * n + i];
    });
    return result;
  }
  if (fields > 1 && hints.grid && hints.grid->fields == fields && hints.grid->dims == fields) {
    for (const Grid &grid : level_grids(*hints.grid))
      if (grid.size() == n) return rigid_body_modes(space, a, grid);
  }
  if (fields > 1) return field_constants(space, fields);
  if (mean_deficit(space, a) > kLargestMeanDeficit) return relaxed_candidate(matrix);
  return std::nullopt;
}

}  // namespace mlopt
