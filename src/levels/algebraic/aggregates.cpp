#include "levels/algebraic/aggregates.hpp"

#include "levels/algebraic/row_kinds.hpp"
#include "linalg/csr_builder.hpp"

namespace mlopt {
namespace {

constexpr double kStrongShare = 0.25;
constexpr Column kFree = -1;

// The strength of a coupling is the squared Frobenius norm of its block, in the matrix scaled to a unit diagonal.
Csr strong_couplings(Workspace &workspace, const Csr &a, const Vector &scales, const NearNullSpace &nodes,
                     const Array<Column> &labels) {
  Array<Column> node_of(a.row_count, workspace.arena);
  for (Column node = 0; node < nodes.nodes(); ++node)
    std::fill(node_of.begin() + nodes.node_start[node], node_of.begin() + nodes.node_start[node + 1], node);
  return build_csr(workspace, nodes.nodes(), nodes.nodes(), [&](Index node, RowSum &row) {
    if (labels[node] != kFree) return;
    for (const Index i : IndexRange(nodes.node_start[node], nodes.node_start[node + 1])) {
      for (const Index k : entries_in(a, i)) {
        const double scaled = scales[i] * a.values[k] * scales[a.columns[k]];
        row.add(node_of[a.columns[k]], scaled * scaled);
      }
    }
    double strongest = 0;
    row.filter([&](Column other, double strength) {
      if (other == node || labels[other] != kFree) return false;
      strongest = std::max(strongest, strength);
      return true;
    });
    const auto neighbours = static_cast<double>(row.size());
    const bool negligible = !(neighbours * std::sqrt(strongest) > kNegligibleCoupling);
    row.filter([&](Column /*other*/, double strength) {
      return !negligible && strength >= kStrongShare * kStrongShare * strongest;
    });
  });
}

}  // namespace

Aggregates aggregate(Workspace &workspace, const Csr &a, const Vector &scales, const NearNullSpace &nodes) {
  const Index n = nodes.nodes();
  Array<Column> labels(n, kFree, workspace.arena);
  Column count = 0;
  const Index longest = longest_sparse_row(a);
  for (Index node = 0; node < n; ++node)
    for (const Index i : IndexRange(nodes.node_start[node], nodes.node_start[node + 1]))
      if (row_length(a, i) > longest && labels[node] == kFree) labels[node] = count++;

  Csr graph = strong_couplings(workspace, a, scales, nodes, labels);
  for (Index node = 0; node < n; ++node) {
    bool all_free = labels[node] == kFree && row_length(graph, node) > 0;
    for (Index k = graph.row_start[node]; all_free && k < graph.row_start[node + 1]; ++k)
      all_free = labels[graph.columns[k]] == kFree;
    if (!all_free) continue;
    for (const Index k : entries_in(graph, node)) labels[graph.columns[k]] = count;
    labels[node] = count++;
  }
  const Csr membership = build_csr(workspace, n, count, [&](Index node, RowSum &row) {
    Column label = labels[node];
    double strongest = 0;
    for (const Index k : entries_in(graph, node)) {
      if (labels[node] != kFree || labels[graph.columns[k]] == kFree || graph.values[k] <= strongest) continue;
      strongest = graph.values[k];
      label = labels[graph.columns[k]];
    }
    if (label != kFree) row.add(label, 1);
  });
  return {std::move(graph), transposed(workspace, membership)};
}

}  // namespace mlopt
