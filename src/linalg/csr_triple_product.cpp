// R A P, a row at a time. This is most of the cost of a Newton step on a mesh, and has two forms: one for scalar
// problems, and one that takes together the rows of R that share their columns, as a node's rows do.
#include <array>

#include "linalg/csr_builder.hpp"

namespace mlopt {
namespace {

Csr by_single_rows(Workspace &workspace, const Csr &r, const Csr &a, const Csr &p) {
  std::vector<RowSum> partial_rows = row_sums_for_threads(workspace, r.row_count, a.column_count);
  return build_csr(workspace, r.row_count, p.column_count, [&](Index i, RowSum &row) {
    RowSum &partial = partial_rows[row.thread()];
    for (const Index k : entries_in(r, i)) partial.add_row(r.values[k], a, r.columns[k]);
    partial.drain([&](Column j, double value) { row.add_row(value, p, j); });
  });
}

bool continues_group(const Csr &r, Index row) {
  const Column *columns = r.columns.data();
  const Index *start = r.row_start.data() + row;
  return row > 0 && std::equal(columns + start[-1], columns + start[0], columns + start[0], columns + start[1]);
}

// Up to kWidth sparse rows with the same columns.
template <int kWidth>
class alignas(64) WideRowSum {
 public:
  using Lanes = std::array<double, kWidth>;

  WideRowSum(Arena &arena, Index column_count)
      : places_(column_count, -1, arena), columns_(column_count, arena), sums_(column_count, arena) {}

  void add_row(Lanes weights, const Csr &a, Index row) {
    for (const Index k : entries_in(a, row)) {
      Column &place = places_[a.columns[k]];
      if (place < 0) {
        columns_[size_] = a.columns[k];
        sums_[size_] = {};
        place = static_cast<Column>(size_++);
      }
      const double value = a.values[k];
      Lanes &sum = sums_[place];
      for (int lane = 0; lane < kWidth; ++lane) sum[lane] += weights[lane] * value;
    }
  }
  template <class Visit>
  void for_each(const Visit &visit) const {
    for (Index k = 0; k < size_; ++k) visit(columns_[k], sums_[k]);
  }
  void clear() {
    for (; size_ > 0; --size_) places_[columns_[size_ - 1]] = -1;
  }

 private:
  Array<Column> places_;
  Array<Column> columns_;
  Array<Lanes> sums_;
  Index size_ = 0;
};

template <int kWidth>
Csr by_groups(Workspace &workspace, const Csr &r, const Csr &a, const Csr &p) {
  using WideSum = WideRowSum<kWidth>;
  struct Group {
    WideSum partial;
    WideSum whole;
    Index first = 0;
    Index last = 0;
  };
  const int threads = building_threads(workspace, r.row_count);
  std::vector<Group> groups;
  groups.reserve(threads);
  for (int thread = 0; thread < threads; ++thread)
    groups.push_back({WideSum(workspace.arena, a.column_count), WideSum(workspace.arena, p.column_count)});
  return build_csr(workspace, r.row_count, p.column_count, [&](Index i, RowSum &row) {
    Group &group = groups[row.thread()];
    if (i < group.first || i >= group.last) {
      group.first = i;
      group.last = i + 1;
      while (group.last < std::min(i + kWidth, r.row_count) && continues_group(r, group.last)) ++group.last;
      group.partial.clear();
      group.whole.clear();
      for (Index k = 0; k < row_length(r, i); ++k) {
        typename WideSum::Lanes weights{};
        for (Index lane = 0; lane < group.last - i; ++lane) weights[lane] = r.values[r.row_start[i + lane] + k];
        group.partial.add_row(weights, a, r.columns[r.row_start[i] + k]);
      }
      group.partial.for_each([&](Column j, const auto &weights) { group.whole.add_row(weights, p, j); });
    }
    group.whole.for_each([&](Column j, const auto &sums) { row.add(j, sums[i - group.first]); });
  });
}

double mean_group_size(const Csr &r) {
  constexpr Index kSampledRows = 600;
  const Index count = std::min(r.row_count, kSampledRows);
  const Index first = (r.row_count - count) / 2;
  Index groups = 1;
  for (Index i = first + 1; i < first + count; ++i) groups += continues_group(r, i) ? 0 : 1;
  return static_cast<double>(count) / static_cast<double>(groups);
}

}  // namespace

Csr triple_product(Workspace &workspace, const Csr &r, const Csr &a, const Csr &p) {
  const double group_size = mean_group_size(r);
  if (group_size > 4.5) return by_groups<6>(workspace, r, a, p);
  if (group_size > 1.5) return by_groups<4>(workspace, r, a, p);
  return by_single_rows(workspace, r, a, p);
}

}  // namespace mlopt
