// Loops over compressed rows, and their sums, transposes and products. Results live in the workspace's arena.
#pragma once

#include <algorithm>

#include "linalg/csr.hpp"
#include "linalg/grid.hpp"
#include "linalg/vector.hpp"

namespace mlopt {

// The integers in [first, last), for a range-based loop.
class IndexRange {
 public:
  struct Iterator {
    Index value;
    Index operator*() const { return value; }
    void operator++() { ++value; }
    bool operator!=(Iterator end) const { return value < end.value; }
  };
  IndexRange(Index first, Index last) : first_(first), last_(last) {}
  Iterator begin() const { return {first_}; }
  Iterator end() const { return {last_}; }

 private:
  Index first_;
  Index last_;
};

inline IndexRange entries_in(const Csr &a, Index row) { return {a.row_start[row], a.row_start[row + 1]}; }
inline Index row_length(const Csr &a, Index row) { return a.row_start[row + 1] - a.row_start[row]; }
inline Index entry_count(const Csr &a) { return a.row_start[a.row_count]; }

// The position of an entry in `columns`, or -1.
inline Index find_entry(const Csr &a, Index row, Index column) {
  constexpr Index kLongestScan = 32;
  const Column *columns = a.columns.data();
  Index first = a.row_start[row];
  const Index last = a.row_start[row + 1];
  if (last - first > kLongestScan) first = std::lower_bound(columns + first, columns + last, column) - columns;
  for (const Index k : IndexRange(first, last))
    if (columns[k] >= column) return columns[k] == column ? k : -1;
  return -1;
}

inline double row_product(const Csr &a, Index row, const double *x) {
  double sum = 0;
  for (const Index k : entries_in(a, row)) sum += a.values[k] * x[a.columns[k]];
  return sum;
}

// Calls body(row) for each row, in parallel.
template <class Body>
void for_rows(const Workspace &workspace, const Csr &a, const Body &body) {
  constexpr Index kRowsPerTask = 512;
  parallel_for(workspace, (a.row_count + kRowsPerTask - 1) / kRowsPerTask, entry_count(a), [&](Index task) {
    for (const Index row : IndexRange(task * kRowsPerTask, std::min(a.row_count, (task + 1) * kRowsPerTask)))
      body(row);
  });
}

// Nothing in it is initialized.
Csr allocate_csr(Arena &arena, Index rows, Index columns, Index entries);
// A pattern, which has no values, gets values that are not initialized.
Csr clone(Workspace &workspace, const Csr &a);
Vector diagonal_of(const Space &space, const Csr &a);

Csr transposed(Workspace &workspace, const Csr &a);
// A + weight B
Csr weighted_sum(Workspace &workspace, const Csr &a, double weight, const Csr &b);
// The Kronecker product of a factor for each axis of a grid, whose first axis varies fastest.
Csr kronecker_product(Workspace &workspace, const std::array<Csr, kAxes> &factors);
// R A P, a row at a time, so that neither R A nor A P is ever stored.
Csr triple_product(Workspace &workspace, const Csr &r, const Csr &a, const Csr &p);

}  // namespace mlopt
