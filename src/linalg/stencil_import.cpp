#include "linalg/stencil_import.hpp"

#include <set>

#include "linalg/error.hpp"
#include "linalg/stencil/stencil_assembly.hpp"

namespace mlopt {
namespace {

template <Index kStride>
[[gnu::always_inline]] inline bool gather_if(Index stride, Index count, const double *from, double *out) {
  if (stride != kStride) return false;
  for (Index i = 0; i < count; ++i) out[i] = from[i * kStride];
  return true;
}

// The commonest stencils get loops with a constant stride, which vectorize.
MLOPT_VECTORIZED void gather(Index stride, Index count, const double *__restrict from, double *__restrict out) {
  if (gather_if<5>(stride, count, from, out) || gather_if<7>(stride, count, from, out)) return;
  for (Index i = 0; i < count; ++i) out[i] = from[i * stride];
}

class UserValues final : public StencilSource {
 public:
  UserValues(const Grid &grid, Index count, const double *values) : grid_(grid), count_(count), values_(values) {}

  const double *address(Index node, const BlockEntry &block) const {
    return values_ + block.column + grid_.fields * (block.row + grid_.fields * (block.entry + count_ * node));
  }
  void read(const Line &line, const BlockEntry &block, double *out) const override {
    gather(count_ * grid_.fields * grid_.fields, grid_.shape[0], address(line.number * grid_.shape[0], block), out);
  }

 private:
  const Grid &grid_;
  Index count_;
  const double *values_;
};

// -1 outside the grid.
Index node_beside(const Grid &grid, Index node, const NodeOffset &offset) {
  const Shape at = grid.coordinates(node);
  const Index i = wrapped(at[0] + offset[0], grid.shape[0], grid.periodic(0));
  const Line line = line_beside(grid, line_at(grid, at[1], at[2]), offset[1], offset[2]);
  return i >= 0 && line.exists() ? i + grid.shape[0] * line.number : -1;
}

// An entry may have lost its own digits to cancellation, so it is measured against its rows.
void check_symmetry(const Matrix &matrix, const Grid &grid, const std::vector<NodeOffset> &offsets,
                    const UserValues &values) {
  const Vector sums = matrix.absolute_row_sums();
  const int fields = grid.fields;
  for (int entry = 0; entry < static_cast<int>(offsets.size()); ++entry) {
    const std::optional<NodeOffset> offset = folded(grid, offsets[entry]);
    const int opposite = opposite_entry(offsets, entry);
    if (!offset || opposite < entry) continue;
    for (int column = 0; column < fields; ++column) {
      const auto pair_at = [&](Index unknown) {
        const Index other = node_beside(grid, unknown / fields, *offset);
        const int row = static_cast<int>(unknown % fields);
        if (other < 0) return std::tuple{unknown, 0.0, 0.0};
        return std::tuple{other * fields + column, *values.address(unknown / fields, {entry, row, column}),
                          *values.address(other, {opposite, column, row})};
      };
      const Peak worst = matrix.space().peak([&](Index unknown) {
        const auto [other, there, back] = pair_at(unknown);
        return std::abs(there - back) - 1e-6 * (sums[unknown] + sums[other]);
      });
      if (worst.value <= 0) continue;
      const auto [other, there, back] = pair_at(worst.index);
      fail(MLOPT_ERROR_ARGUMENT, "the Hessian's values are not symmetric on level ", matrix.space().level(), ": H(",
           worst.index, ", ", other, ") = ", there, " from stencil entry ", entry, ", but H(", other, ", ",
           worst.index, ") = ", back, " from entry ", opposite);
    }
  }
}

// The shortest way between two unknowns.
LineOffset offset_between(const Grid &grid, const Shape &from, Index row, Index column) {
  const Shape to = grid.coordinates(column / grid.fields);
  Shape way;
  for (int axis = 0; axis < kAxes; ++axis) {
    way[axis] = to[axis] - from[axis];
    const bool around = grid.periodic(axis) && 2 * std::abs(way[axis]) > grid.shape[axis];
    if (around) way[axis] += way[axis] > 0 ? -grid.shape[axis] : grid.shape[axis];
  }
  return {static_cast<int>(way[2]), static_cast<int>(way[1]),
          static_cast<int>(way[0] * grid.fields + column % grid.fields - row % grid.fields)};
}

// Calls body(row, offset, value) for the entries of the centre and the forward diagonals, while it returns true.
template <class Body>
bool for_forward_entries(const Grid &grid, const Csr &csr, const Body &body) {
  for (Index row = 0; row < csr.row_count; ++row) {
    const Shape at = grid.coordinates(row / grid.fields);
    for (Index entry = csr.row_start[row]; entry < csr.row_start[row + 1]; ++entry) {
      const LineOffset offset = offset_between(grid, at, row, csr.columns[entry]);
      if (offset >= LineOffset{} && !body(row, offset, csr.values[entry])) return false;
    }
  }
  return true;
}

}  // namespace

std::unique_ptr<Matrix> matrix_from_stencil(const Space &space, const Grid &grid,
                                            const std::vector<NodeOffset> &offsets, const double *values) {
  const UserValues source(grid, static_cast<Index>(offsets.size()), values);
  Assembled assembled = assemble_stencil(space, grid, offsets, source);
  if (assembled.matrix && assembled.differs) check_symmetry(*assembled.matrix, grid, offsets, source);
  return std::move(assembled.matrix);
}

std::unique_ptr<Matrix> stencil_matrix_from_csr(const Space &space, const Grid &grid, const Csr &csr) {
  const auto most_diagonals = static_cast<std::size_t>(8 + 2 * csr.row_start[csr.row_count] / csr.row_count);
  std::set<LineOffset> offsets;
  const bool compact = for_forward_entries(grid, csr, [&](Index, const LineOffset &offset, double) {
    offsets.insert(offset);
    return offsets.size() <= most_diagonals;
  });
  if (!compact) return nullptr;
  StencilBuilder builder(space, grid, {offsets.begin(), offsets.end()});
  for (int diagonal = 0; diagonal < builder.count(); ++diagonal) fill(0, builder.values(diagonal));
  for_forward_entries(grid, csr, [&](Index row, const LineOffset &offset, double value) {
    builder.values(builder.find(offset))[row] += value;
    return true;
  });
  return builder.finish();
}

}  // namespace mlopt
