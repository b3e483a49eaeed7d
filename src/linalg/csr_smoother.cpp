#include "linalg/csr_smoother.hpp"

#include <bit>

#include "linalg/csr_builder.hpp"

namespace mlopt {
namespace {

constexpr Index kLongestBlock = 16384;
constexpr Index kShortestBlock = 64;
constexpr Index kFewestBlocks = 32;
constexpr Index kFewestThreadedEntries = 100000;

// Which blocks of `length` rows are coupled.
Csr block_graph(Workspace &workspace, const Csr &a, int length_bits) {
  const Index blocks = ((a.row_count - 1) >> length_bits) + 1;
  const Csr reads = build_csr(workspace, blocks, blocks, [&](Index block, RowSum &row) {
    const Index last_row = std::min(a.row_count, (block + 1) << length_bits);
    for (const Index k : IndexRange(a.row_start[block << length_bits], a.row_start[last_row]))
      if (!row.holds(a.columns[k] >> length_bits)) row.add(a.columns[k] >> length_bits, 1);
  });
  return weighted_sum(workspace, reads, 1, transposed(workspace, reads));
}

std::vector<std::vector<Index>> greedy_colours(const Csr &graph) {
  std::vector<std::vector<Index>> colours;
  std::vector<Index> colour_of(graph.row_count);
  std::vector<Index> barred_for(graph.row_count, -1);
  for (Index node = 0; node < graph.row_count; ++node) {
    for (const Index k : entries_in(graph, node))
      if (graph.columns[k] < node) barred_for[colour_of[graph.columns[k]]] = node;
    std::size_t colour = 0;
    while (barred_for[colour] == node) ++colour;
    if (colour == colours.size()) colours.emplace_back();
    colours[colour].push_back(node);
    colour_of[node] = static_cast<Index>(colour);
  }
  return colours;
}

// The unknown that was updated last is added last, which shortens the chain of dependent operations.
template <bool kBackward, bool kBounded>
void relax_rows(const Csr &a, Index first, Index last, const double *inverse_diagonal, const double *b,
                const Box *box, double *x) {
  const Column *columns = a.columns.data();
  const double *values = a.values.data();
  for (Index step = first; step < last; ++step) {
    const Index i = kBackward ? first + last - 1 - step : step;
    double residual = b[i];
    if constexpr (kBackward) {
      for (Index k = a.row_start[i + 1] - 1; k >= a.row_start[i]; --k) residual -= values[k] * x[columns[k]];
    } else {
      for (const Index k : entries_in(a, i)) residual -= values[k] * x[columns[k]];
    }
    const double minimizer = x[i] + inverse_diagonal[i] * residual;
    if constexpr (kBounded) {
      if (inverse_diagonal[i] > 0) x[i] = std::min(std::max(minimizer, box->lower[i]), box->upper[i]);
    } else {
      x[i] = minimizer;
    }
  }
}

}  // namespace

CsrSmoother::CsrSmoother(const Space &space, const Csr &matrix)
    : matrix_(matrix), inverse_diagonal_(diagonal_of(space, matrix)) {
  space.for_each([&](Index i) {
    const double entry = inverse_diagonal_[i];
    inverse_diagonal_[i] = entry >= std::numeric_limits<double>::min() ? 1 / entry : 0;
  });
  colour_blocks(space.workspace());
}

// Long blocks stream best. If the numbering is so scattered that they all touch, the sweep is serial.
void CsrSmoother::colour_blocks(Workspace &workspace) {
  if (entry_count(matrix_) < kFewestThreadedEntries) {
    block_length_ = matrix_.row_count;
    colours_ = {{0}};
    return;
  }
  const Index length = std::clamp(matrix_.row_count / kFewestBlocks, kShortestBlock, kLongestBlock);
  const int length_bits = static_cast<int>(std::bit_width(static_cast<std::uint64_t>(length))) - 1;
  block_length_ = Index{1} << length_bits;
  colours_ = greedy_colours(block_graph(workspace, matrix_, length_bits));
}

void CsrSmoother::sweep(const Vector &b, Vector &x, Sweep sweep, const Box *box) const {
  if (sweep == Sweep::kForwardFromZero) fill(0, x);
  const bool backward = sweep == Sweep::kBackward;
  const auto relax = box != nullptr ? (backward ? relax_rows<true, true> : relax_rows<false, true>)
                                    : (backward ? relax_rows<true, false> : relax_rows<false, false>);
  const Index block_entries = block_length_ * (entry_count(matrix_) / std::max<Index>(matrix_.row_count, 1));
  for (std::size_t turn = 0; turn < colours_.size(); ++turn) {
    const std::vector<Index> &blocks = colours_[backward ? colours_.size() - 1 - turn : turn];
    const auto count = static_cast<Index>(blocks.size());
    parallel_for(x.space().workspace(), count, count * block_entries, [&](Index task) {
      const Index first = blocks[task] * block_length_;
      const Index last = std::min(matrix_.row_count, first + block_length_);
      relax(matrix_, first, last, inverse_diagonal_.data(), b.data(), box, x.data());
    });
  }
}

}  // namespace mlopt
