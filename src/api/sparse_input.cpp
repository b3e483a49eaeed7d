#include "api/sparse_input.hpp"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "api/boundary.hpp"
#include "api/memory_limit.hpp"
#include "linalg/csr_algebra.hpp"

namespace mlopt {
namespace {

// Relative to the rows' largest entries. It admits assembly in any order, and in single precision.
constexpr double kAsymmetryTolerance = 1e-6;
constexpr double kLayoutBytesPerEntry = 32;

using Contribution = std::pair<Column, Index>;  // a column, and the caller's value that adds to it

template <class Body>
void for_each_input(const InputRows &rows, const Body &body) {
  for (Index row = 0; row < rows.row_count; ++row) {
    for (Index k = rows.row_start[row]; k < rows.row_start[row + 1]; ++k) body(row, Index{rows.columns[k]}, k);
  }
}

bool has_both_triangles(const InputRows &rows) {
  bool upper = false;
  bool lower = false;
  for_each_input(rows, [&](Index row, Index column, Index /*k*/) {
    upper = upper || column > row;
    lower = lower || column < row;
  });
  return upper && lower;
}

// A counting sort into rows of what generate(emit) passes to emit(row, column, source).
template <class Generate>
std::vector<Contribution> by_rows(std::vector<Index> &start, const Generate &generate) {
  generate([&](Index row, Index /*column*/, Index /*source*/) { ++start[row + 2]; });
  std::partial_sum(start.begin(), start.end(), start.begin());
  std::vector<Contribution> contributions(start.back());
  generate([&](Index row, Index column, Index source) {
    contributions[start[row + 1]++] = {static_cast<Column>(column), source};
  });
  return contributions;
}

}  // namespace

template <class Integer>
InputRows read_rows(Index row_count, Index column_count, const Integer *row_start, const Integer *columns) {
  if (std::max(row_count, column_count) > kMaxSparseSize) {
    fail(MLOPT_ERROR_ARGUMENT, "a sparse matrix has at most ", kMaxSparseSize, " rows and columns, not ",
         std::max(row_count, column_count));
  }
  required(row_start, "row_start");
  require_memory(kLayoutBytesPerEntry * static_cast<double>(row_count), "the sparse matrix");
  require_within("row_start[0], the base of the indices,", row_start[0], 0, 1);
  InputRows rows{row_count, column_count, static_cast<int>(row_start[0]), Array<Index>(row_count + 1), {}};
  const Index base = rows.base;
  rows.row_start[0] = 0;
  for (Index row = 0; row < row_count; ++row) {
    if (row_start[row + 1] < row_start[row]) {
      fail(MLOPT_ERROR_ARGUMENT, "row_start decreases from ", row_start[row], " to ", row_start[row + 1],
           " in row ", row + base, "; expected ", row_count + 1, " offsets that never decrease");
    }
    rows.row_start[row + 1] = row_start[row + 1] - base;
  }
  const Index count = rows.row_start[row_count];
  require_memory(kLayoutBytesPerEntry * static_cast<double>(count), text("a row_start of ", count, " entries"));
  if (count > 0) required(columns, "columns");
  rows.columns.resize(count);
  for (Index row = 0; row < row_count; ++row) {
    for (Index k = rows.row_start[row]; k < rows.row_start[row + 1]; ++k) {
      if (columns[k] < base || columns[k] >= column_count + base) {
        fail(MLOPT_ERROR_ARGUMENT, "columns has the index ", columns[k], " in row ", row + base, "; expected ",
             base, " to ", column_count + base - 1, ", since row_start[0] is ", base);
      }
      rows.columns[k] = static_cast<Column>(columns[k] - base);
    }
  }
  return rows;
}

template InputRows read_rows(Index, Index, const std::int32_t *, const std::int32_t *);
template InputRows read_rows(Index, Index, const std::int64_t *, const std::int64_t *);

SparseLayout::SparseLayout(const InputRows &rows, Form form)
    : value_count_(rows.row_start[rows.row_count]), base_(rows.base) {
  const bool symmetric = form != Form::kRectangular;
  const bool whole = symmetric && has_both_triangles(rows);
  std::vector<Index> start(rows.row_count + 2);
  std::vector<Contribution> contributions = by_rows(start, [&](const auto &emit) {
    for (Index row = 0; symmetric && row < rows.row_count; ++row) emit(row, row, kNoSource);
    for_each_input(rows, [&](Index row, Index column, Index k) {
      emit(row, column, k);
      if (symmetric && column != row) emit(column, row, whole ? kNoSource : k);
    });
  });

  pattern_.row_count = rows.row_count;
  pattern_.column_count = rows.column_count;
  pattern_.row_start.assign(rows.row_count + 1, 0);
  const auto likely_count = whole ? value_count_ : static_cast<Index>(contributions.size());
  pattern_.columns.reserve(likely_count);
  sources_.reserve(likely_count);
  for (Index row = 0; row < rows.row_count; ++row) {
    std::sort(contributions.begin() + start[row], contributions.begin() + start[row + 1]);
    for (Index k = start[row]; k < start[row + 1]; ++k) {
      const auto [column, source] = contributions[k];
      if (k == start[row] || column != pattern_.columns.back()) {
        pattern_.columns.push_back(column);
        sources_.push_back(source);
      } else if (sources_.back() == kNoSource) {
        sources_.back() = source;
      } else {
        repeats_.emplace_back(sources_.size() - 1, source);
      }
    }
    pattern_.row_start[row + 1] = static_cast<Index>(sources_.size());
  }
  if (whole) find_mirrors(form);
}

// Rows are visited in order, so the entries of a column turn up in the order of its own row.
void SparseLayout::find_mirrors(Form form) {
  std::vector<Column> seen(pattern_.row_count);
  mirrors_.resize(sources_.size());
  for (Index row = 0; row < pattern_.row_count; ++row) {
    for (const Index k : entries_in(pattern_, row)) {
      const Index column = pattern_.columns[k];
      mirrors_[k] = seen[column]++;
      if (form == Form::kSymmetricPattern && sources_[k] == kNoSource && column != row) {
        fail(MLOPT_ERROR_ARGUMENT, "the pattern is not symmetric: row ", column + base_, " has column ",
             row + base_, ", but row ", row + base_, " lacks column ", column + base_,
             "; expected the whole matrix or one triangle");
      }
    }
  }
}

std::optional<Csr> SparseLayout::matrix(const double *values, const Workspace &workspace, Arena *arena) const {
  const auto storage = arena != nullptr ? ArenaAllocator<double>(*arena) : ArenaAllocator<double>();
  Csr matrix{pattern_.row_count, pattern_.column_count, Array<Index>(pattern_.row_start, storage),
             Array<Column>(sources_.size(), storage), Array<double>(sources_.size(), storage)};
  std::atomic<bool> finite = true;
  for_rows(workspace, matrix, [&](Index row) {
    for (const Index k : entries_in(matrix, row)) {
      matrix.columns[k] = pattern_.columns[k];
      matrix.values[k] = sources_[k] == kNoSource ? 0 : values[sources_[k]];
      if (!std::isfinite(matrix.values[k])) finite = false;
    }
  });
  for (const auto &[k, source] : repeats_) {
    matrix.values[k] += values[source];
    if (!std::isfinite(matrix.values[k])) finite = false;
  }
  if (!finite) return std::nullopt;
  if (!mirrors_.empty()) symmetrize(matrix, workspace);
  return matrix;
}

// Replaces each pair by its mean. A pair that differs by more than rounding is left for the message.
void SparseLayout::symmetrize(Csr &matrix, const Workspace &workspace) const {
  Array<double> scales(matrix.row_count, matrix.values.get_allocator());
  for_rows(workspace, matrix, [&](Index row) {
    double largest = 0;
    for (const Index k : entries_in(matrix, row)) {
      largest = std::max(largest, std::abs(matrix.values[k]));
    }
    scales[row] = std::sqrt(largest);
  });
  const auto mirror = [&](Index k) -> double & {
    return matrix.values[matrix.row_start[matrix.columns[k]] + mirrors_[k]];
  };
  // The first entry below the diagonal that it cannot mend, or -1.
  const auto mend = [&](Index row) -> Index {
    for (Index k = matrix.row_start[row]; matrix.columns[k] < row; ++k) {
      const double difference = mirror(k) - matrix.values[k];
      if (difference == 0) continue;
      if (std::abs(difference) > kAsymmetryTolerance * scales[row] * scales[matrix.columns[k]]) return k;
      mirror(k) = matrix.values[k] += difference / 2;
    }
    return -1;
  };
  std::atomic<bool> symmetric = true;
  for_rows(workspace, matrix, [&](Index row) {
    if (mend(row) >= 0) symmetric = false;
  });
  for (Index row = 0; !symmetric && row < matrix.row_count; ++row) {
    if (const Index k = mend(row); k >= 0) {
      fail(MLOPT_ERROR_ARGUMENT, "the Hessian is not symmetric: row ", row + base_, " has ",
           general_text(matrix.values[k], 9), " in column ", matrix.columns[k] + base_, ", but row ",
           matrix.columns[k] + base_, " has ", general_text(mirror(k), 9), " in column ", row + base_,
           "; expected a symmetric matrix, whole or as one triangle");
    }
  }
}

Csr read_matrix(const InputRows &rows, SparseLayout::Form form, const double *values, const char *name) {
  if (!rows.columns.empty()) required(values, name);
  for_each_input(rows, [&](Index row, Index column, Index k) {
    if (std::isfinite(values[k])) return;
    fail(MLOPT_ERROR_ARGUMENT, name, " has ", values[k], " in row ", row + rows.base, ", column ",
         column + rows.base, "; expected a finite number");
  });
  const Workspace one_thread;
  std::optional<Csr> matrix = SparseLayout(rows, form).matrix(values, one_thread, nullptr);
  if (!matrix) fail(MLOPT_ERROR_ARGUMENT, "repeated entries of ", name, " overflow when they are added up");
  return std::move(*matrix);
}

}  // namespace mlopt
