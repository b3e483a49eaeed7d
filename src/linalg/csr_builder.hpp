// Builds compressed rows in one threaded pass, from a function that adds up the terms of each row.
#pragma once

#include <cstdint>
#include <vector>

#include "linalg/csr_algebra.hpp"

namespace mlopt {

// A sparse row held in dense arrays (Gustavson's accumulator). Adding to it takes no branch.
class alignas(64) RowSum {
 public:
  static constexpr int kLanes = 8;  // how far the sort may read past a row's end

  RowSum(Arena &arena, Index column_count, int thread);
  // Must precede any other use. It is apart so that the thread that owns the arrays touches them first.
  void initialize();

  int thread() const { return thread_; }
  Index size() const { return size_; }
  bool holds(Index column) const { return states_[column] == State::kHeld; }

  void add(Index column, double term) { size_ = add_at(size_, static_cast<Column>(column), term); }
  void add_row(double weight, const Csr &a, Index row) {
    Index size = size_;
    for (const Index k : entries_in(a, row)) size = add_at(size, a.columns[k], weight * a.values[k]);
    size_ = size;
  }
  void scale(double factor) {
    for (const Index k : IndexRange(0, size_)) sums_[columns_[k]] *= factor;
  }

  // Calls visit(column, value) for each entry, in the order of their first terms.
  template <class Visit>
  void for_each(const Visit &visit) const {
    for (const Index k : IndexRange(0, size_)) visit(columns_[k], sums_[columns_[k]]);
  }
  // The same, and keeps only the entries for which it returns true.
  template <class Keep>
  void filter(const Keep &keep) {
    Index kept = 0;
    for_each([&](Column column, double sum) {
      if (keep(column, sum)) {
        columns_[kept++] = column;
      } else {
        sums_[column] = 0;
        states_[column] = State::kAbsent;
      }
    });
    size_ = kept;
  }
  // The same, and empties the row.
  template <class Visit>
  void drain(const Visit &visit) {
    filter([&](Column column, double sum) {
      visit(column, sum);
      return false;
    });
  }
  // Writes the entries by ascending column, and empties the row.
  void drain_sorted(Column *columns, double *values);

 private:
  // Not a character type, whose stores would alias every pointer.
  enum class State : std::uint8_t { kHeld = 0, kAbsent = 1 };

  Index add_at(Index size, Column column, double term) {
    sums_[column] += term;
    columns_[size] = column;
    size += static_cast<Index>(states_[column]);
    states_[column] = State::kHeld;
    return size;
  }

  Array<double> sums_;
  Array<State> states_;
  Array<Column> columns_;
  Index size_ = 0;
  int thread_;
};

// How many threads build_csr uses on this many rows, and an initialized RowSum for each.
int building_threads(const Workspace &workspace, Index rows);
std::vector<RowSum> row_sums_for_threads(Workspace &workspace, Index rows, Index columns);

using RowFunction = void (*)(const void *body, Index row, RowSum &sum);
Csr build_csr(Workspace &workspace, Index rows, Index columns, RowFunction run, const void *body);

// body(row, sum) adds that row's terms to an empty RowSum. It may be called twice for a row, and must not throw.
template <class Body>
Csr build_csr(Workspace &workspace, Index rows, Index columns, const Body &body) {
  const auto run = [](const void *erased, Index row, RowSum &sum) {
    (*static_cast<const Body *>(erased))(row, sum);
  };
  return build_csr(workspace, rows, columns, run, &body);
}

}  // namespace mlopt
