#include "linalg/csr_algebra.hpp"

#include <utility>

#include "linalg/csr_builder.hpp"

namespace mlopt {

Csr allocate_csr(Arena &arena, Index rows, Index columns, Index entries) {
  return {rows, columns, Array<Index>(rows + 1, arena), Array<Column>(entries, arena),
          Array<double>(entries, arena)};
}

Csr clone(Workspace &workspace, const Csr &a) {
  Csr result = allocate_csr(workspace.arena, a.row_count, a.column_count, entry_count(a));
  std::copy(a.row_start.begin(), a.row_start.end(), result.row_start.begin());
  Space(workspace, 0, entry_count(a)).for_ranges([&](Index begin, Index end) {
    std::copy_n(&a.columns[begin], end - begin, &result.columns[begin]);
    if (!a.values.empty()) std::copy_n(&a.values[begin], end - begin, &result.values[begin]);
  });
  return result;
}

Vector diagonal_of(const Space &space, const Csr &a) {
  Vector result(space);
  for_rows(space.workspace(), a, [&](Index i) {
    const Index k = find_entry(a, i, i);
    result[i] = k < 0 ? 0 : a.values[k];
  });
  return result;
}

// A counting sort. Each slab of rows counts its own entries, and so knows where in each column they go.
Csr transposed(Workspace &workspace, const Csr &a) {
  const Index n = a.column_count;
  Csr result = allocate_csr(workspace.arena, n, a.row_count, entry_count(a));
  const Index slabs = threads_for(workspace, 4, entry_count(a));
  const auto first_row = [&](Index slab) { return a.row_count * slab / slabs; };
  Array<Column> places(slabs * n, workspace.arena);
  parallel_for(workspace, slabs, entry_count(a), [&](Index slab) {
    Column *counts = places.data() + slab * n;
    std::fill_n(counts, n, 0);
    for (const Index k : IndexRange(a.row_start[first_row(slab)], a.row_start[first_row(slab + 1)]))
      ++counts[a.columns[k]];
  });
  result.row_start[0] = 0;
  for (Index j = 0; j < n; ++j) {
    Column length = 0;
    for (Index slab = 0; slab < slabs; ++slab) length += std::exchange(places[slab * n + j], length);
    result.row_start[j + 1] = result.row_start[j] + length;
  }
  parallel_for(workspace, slabs, entry_count(a), [&](Index slab) {
    for (const Index i : IndexRange(first_row(slab), first_row(slab + 1))) {
      for (const Index k : entries_in(a, i)) {
        const Index place = result.row_start[a.columns[k]] + places[slab * n + a.columns[k]]++;
        result.columns[place] = static_cast<Column>(i);
        result.values[place] = a.values[k];
      }
    }
  });
  return result;
}

Csr weighted_sum(Workspace &workspace, const Csr &a, double weight, const Csr &b) {
  return build_csr(workspace, a.row_count, a.column_count, [&](Index i, RowSum &row) {
    row.add_row(1, a, i);
    row.add_row(weight, b, i);
  });
}

Csr kronecker_product(Workspace &workspace, const std::array<Csr, kAxes> &factors) {
  const Csr &along = factors[0];
  const Csr &across = factors[1];
  const Csr &up = factors[2];
  const Grid rows{.shape = {along.row_count, across.row_count, up.row_count}};
  const Index columns = along.column_count * across.column_count * up.column_count;
  return build_csr(workspace, rows.size(), columns, [&](Index number, RowSum &row) {
    const Shape at = rows.coordinates(number);
    for (const Index k : entries_in(up, at[2])) {
      for (const Index j : entries_in(across, at[1])) {
        const Index first = along.column_count * (across.columns[j] + across.column_count * up.columns[k]);
        for (const Index i : entries_in(along, at[0]))
          row.add(first + along.columns[i], up.values[k] * across.values[j] * along.values[i]);
      }
    }
  });
}

}  // namespace mlopt
