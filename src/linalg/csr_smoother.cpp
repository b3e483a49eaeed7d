#include "linalg/csr_smoother.hpp"

#include <bit>
#include <numeric>

#include "linalg/csr_builder.hpp"

namespace mlopt {
namespace {

constexpr Index kLongestBlock = 16384;
constexpr Index kShortestBlock = 64;
constexpr Index kFewestBlocks = 32;
constexpr Index kFewestThreadedEntries = 100000;

// Which blocks of 2^length_bits rows are coupled.
Csr block_graph(Workspace &workspace, const Csr &a, int length_bits) {
  const Index blocks = ((a.row_count - 1) >> length_bits) + 1;
  const Csr reads = build_csr(workspace, blocks, blocks, [&](Index block, RowSum &row) {
    const Index last_row = std::min(a.row_count, (block + 1) << length_bits);
    for (const Index k : IndexRange(a.row_start[block << length_bits], a.row_start[last_row]))
      if (!row.holds(a.columns[k] >> length_bits)) row.add(a.columns[k] >> length_bits, 1);
  });
  return weighted_sum(workspace, reads, 1, transposed(workspace, reads));
}

// A row for each colour, which lists its nodes.
Csr greedy_colours(Workspace &workspace, const Csr &graph) {
  const Index n = graph.row_count;
  Csr colour_of = allocate_csr(workspace.arena, n, 0, n);
  std::iota(colour_of.row_start.begin(), colour_of.row_start.end(), 0);
  std::fill(colour_of.values.begin(), colour_of.values.end(), 1);
  Array<Column> barred_for(n, -1, workspace.arena);
  for (Column node = 0; node < n; ++node) {
    for (const Index k : entries_in(graph, node))
      if (graph.columns[k] < node) barred_for[colour_of.columns[graph.columns[k]]] = node;
    Column colour = 0;
    while (barred_for[colour] == node) ++colour;
    colour_of.columns[node] = colour;
    colour_of.column_count = std::max<Index>(colour_of.column_count, colour + 1);
  }
  return transposed(workspace, colour_of);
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

CsrSmoother::CsrSmoother(const Space &space, const Csr &matrix) : matrix_(matrix), inverse_diagonal_(space) {
  const double far_from_dominant = space.sum([&](Index i) {
    double diagonal = 0;
    double magnitude = 0;
    for (const Index k : entries_in(matrix, i)) {
      diagonal = matrix.columns[k] == i ? matrix.values[k] : diagonal;
      magnitude += std::abs(matrix.values[k]);
    }
    inverse_diagonal_[i] = diagonal >= std::numeric_limits<double>::min() ? 1 / diagonal : 0;
    return magnitude * inverse_diagonal_[i] > 3 ? 1.0 : 0.0;
  });
  // Long blocks stream best. If the numbering is so scattered that they all touch, the sweep is serial.
  const Index length = entry_count(matrix) < kFewestThreadedEntries
                           ? 2 * matrix.row_count + 1
                           : std::clamp(matrix.row_count / kFewestBlocks, kShortestBlock, kLongestBlock);
  colour_blocks(space.workspace(), static_cast<int>(std::bit_width(static_cast<std::uint64_t>(length))) - 1);
  if (far_from_dominant > 0 && sweep_explodes()) colour_blocks(space.workspace(), 0);
}

void CsrSmoother::colour_blocks(Workspace &workspace, int length_bits) {
  block_length_ = Index{1} << length_bits;
  colours_ = greedy_colours(workspace, block_graph(workspace, matrix_, length_bits));
}

// If A + D is positive definite, a sweep from zero has |x|_D <= 2 |b|_(1/D). Otherwise x can grow from each row to
// the next until it overflows, which colouring single rows prevents.
bool CsrSmoother::sweep_explodes() const {
  const Space &space = inverse_diagonal_.space();
  Vector b = random_vector(space, 0);
  const double bound = 4 * dot(b, b);
  space.for_each([&](Index i) { b[i] = inverse_diagonal_[i] > 0 ? b[i] / std::sqrt(inverse_diagonal_[i]) : 0; });
  Vector x(space);
  sweep(b, x, Sweep::kForwardFromZero, nullptr);
  divide_entries(x, inverse_diagonal_, b);
  return !(dot(x, b) <= bound);
}

void CsrSmoother::sweep(const Vector &b, Vector &x, Sweep sweep, const Box *box) const {
  if (sweep == Sweep::kForwardFromZero) fill(0, x);
  const bool backward = sweep == Sweep::kBackward;
  const auto relax = box != nullptr ? (backward ? relax_rows<true, true> : relax_rows<false, true>)
                                    : (backward ? relax_rows<true, false> : relax_rows<false, false>);
  const Index block_entries = block_length_ * (entry_count(matrix_) / std::max<Index>(matrix_.row_count, 1));
  for (Index turn = 0; turn < colours_.row_count; ++turn) {
    const Index colour = backward ? colours_.row_count - 1 - turn : turn;
    const Index count = row_length(colours_, colour);
    parallel_for(x.space().workspace(), count, count * block_entries, [&](Index task) {
      const Index first = colours_.columns[colours_.row_start[colour] + task] * block_length_;
      const Index last = std::min(matrix_.row_count, first + block_length_);
      relax(matrix_, first, last, inverse_diagonal_.data(), b.data(), box, x.data());
    });
  }
}

}  // namespace mlopt
