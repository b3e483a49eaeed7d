#include "levels/algebraic/smoothed_aggregation.hpp"

#include "levels/algebraic/aggregates.hpp"
#include "levels/algebraic/row_kinds.hpp"
#include "linalg/csr_builder.hpp"
#include "linalg/measures.hpp"

namespace mlopt {
namespace {

constexpr double kSmallestIndependentShare = 1e-10;
constexpr int kPowerSteps = 8;
constexpr double kDamping = 4.0 / 3;

// Gram-Schmidt, twice over, on one aggregate. Dependent vectors are left out, so the rank may be less than the
// count.
class AggregateBasis {
 public:
  AggregateBasis(const NearNullSpace &fine, const Csr &members, Index aggregate, double *q)
      : fine_(fine), members_(members), aggregate_(aggregate), q_(q) {}

  // Writes the first `rank` columns of the aggregate's rows of Q, and R by rows.
  int factorize(const Vector &scales, double *r) const {
    const int count = fine_.count;
    std::fill_n(r, count * count, 0);
    int rank = 0;
    for (int c = 0; c < count; ++c) {
      double largest = 0;
      for_unknowns([&](Index i, double *row) {
        row[rank] = scales[i] > 0 ? fine_.values[i * count + c] : 0;
        largest = std::max(largest, std::abs(row[rank]));
      });
      if (!(largest >= std::numeric_limits<double>::min())) continue;
      for_unknowns([&](Index /*i*/, double *row) { row[rank] /= largest; });
      for (int step = 0; step < 2 * rank; ++step) {
        const int earlier = step % rank;
        const double overlap = dot(earlier, rank);
        for_unknowns([&](Index /*i*/, double *row) { row[rank] -= overlap * row[earlier]; });
        r[earlier * count + c] += overlap * largest;
      }
      const double norm = std::sqrt(dot(rank, rank));
      if (!(norm > kSmallestIndependentShare)) continue;
      for_unknowns([&](Index /*i*/, double *row) { row[rank] /= norm; });
      r[rank++ * count + c] = norm * largest;
    }
    return rank;
  }

  template <class Body>
  void for_unknowns(const Body &body) const {
    for (const Index k : entries_in(members_, aggregate_)) {
      const Index node = members_.columns[k];
      for (const Index i : IndexRange(fine_.node_start[node], fine_.node_start[node + 1]))
        body(i, q_ + i * fine_.count);
    }
  }

 private:
  double dot(int first, int second) const {
    double sum = 0;
    for_unknowns([&](Index /*i*/, const double *row) { sum += row[first] * row[second]; });
    return sum;
  }

  const NearNullSpace &fine_;
  const Csr &members_;
  Index aggregate_;
  double *q_;
};

AggregationLevel tentative_level(const Vector &scales, const NearNullSpace &fine, const Csr &members) {
  Workspace &workspace = scales.space().workspace();
  const Index count = fine.count;
  Array<double> q(fine.values.size(), workspace.arena);
  Array<Column> aggregate_of(scales.size(), -1, workspace.arena);
  NearNullSpace coarse{Array<Column>(members.row_count + 1, 0, workspace.arena), fine.count,
                       Array<double>(members.row_count * count * count, workspace.arena)};
  Array<Column> &start = coarse.node_start;
  for_rows(workspace, members, [&](Index aggregate) {
    const AggregateBasis basis(fine, members, aggregate, q.data());
    start[aggregate + 1] = basis.factorize(scales, &coarse.values[aggregate * count * count]);
    basis.for_unknowns([&](Index i, const double * /*row*/) { aggregate_of[i] = static_cast<Column>(aggregate); });
  });
  for (Index aggregate = 0; aggregate < members.row_count; ++aggregate) {
    for (const Index k : IndexRange(0, start[aggregate + 1] * count))
      coarse.values[start[aggregate] * count + k] = coarse.values[aggregate * count * count + k];
    start[aggregate + 1] += start[aggregate];
  }
  coarse.values.resize(start.back() * count);
  Csr tentative = build_csr(workspace, scales.size(), start.back(), [&](Index i, RowSum &row) {
    const Index aggregate = aggregate_of[i];
    if (aggregate < 0) return;
    for (const Index c : IndexRange(0, start[aggregate + 1] - start[aggregate]))
      row.add(start[aggregate] + c, q[i * count + c]);
  });
  return {std::move(tentative), std::move(coarse)};
}

// The matrix with each weak coupling moved to the diagonal, such that its product with the one near-null vector is
// the same. Smoothing with it spreads the prolongation along strong couplings only.
Csr filtered(Workspace &workspace, const Csr &a, const Csr &graph, const NearNullSpace &near_null) {
  const Array<double> &b = near_null.values;
  return build_csr(workspace, a.row_count, a.row_count, [&](Index i, RowSum &row) {
    Index strong = graph.row_start[i];
    for (const Index k : entries_in(a, i)) {
      const Index j = a.columns[k];
      if (strong < graph.row_start[i + 1] && graph.columns[strong] == j) {
        row.add(graph.columns[strong++], a.values[k]);
      } else if (j == i || std::abs(b[j]) < 1e6 * std::abs(b[i])) {
        row.add(i, j == i ? a.values[k] : a.values[k] * (b[j] / b[i]));
      } else {
        row.add(j, a.values[k]);
      }
    }
  });
}

// The spectral radius of D^-1 A, or 1 if that is more.
double jacobi_radius(const Csr &a, const Vector &scales) {
  const Space &space = scales.space();
  Vector scaled(space);
  const auto multiply = [&](const Vector &x, Vector &image) {
    multiply_entries(scales, x, scaled);
    for_rows(space.workspace(), a, [&](Index i) { image[i] = scales[i] * row_product(a, i, scaled.data()); });
  };
  return std::max(spectral_radius(space, kPowerSteps, multiply), 1.0);
}

}  // namespace

AggregationLevel aggregation_level(const Space &space, const Csr &a, const NearNullSpace &near_null,
                                   Aggregation kind) {
  Workspace &workspace = space.workspace();
  Vector scales = diagonal_of(space, a);
  space.for_each(
      [&](Index i) { scales[i] = scales[i] >= std::numeric_limits<double>::min() ? 1 / std::sqrt(scales[i]) : 0; });
  const Aggregates aggregates = aggregate(workspace, a, scales, near_null);
  AggregationLevel level = tentative_level(scales, near_null, aggregates.members);
  if (kind == Aggregation::kPlain) return level;

  bool scalar = near_null.count == 1 && near_null.nodes() == a.row_count;
  for (Index node = 0; scalar && node < a.row_count; ++node) scalar = near_null.node_start[node] == node;
  const Csr strong_part = scalar ? filtered(workspace, a, aggregates.graph, near_null) : Csr{};
  const Csr &smoothing = scalar ? strong_part : a;
  const double omega = kDamping / jacobi_radius(smoothing, scales);
  const Index longest = longest_sparse_row(a);
  const Csr &tentative = level.prolongation;
  level.prolongation = build_csr(workspace, a.row_count, tentative.column_count, [&](Index i, RowSum &row) {
    row.add_row(1, tentative, i);
    if (row.size() == 0 || row_length(a, i) > longest) return;
    const double factor = -omega * scales[i] * scales[i];
    for (const Index k : entries_in(smoothing, i))
      if (smoothing.values[k] != 0) row.add_row(factor * smoothing.values[k], tentative, smoothing.columns[k]);
  });
  return level;
}

}  // namespace mlopt
