#include "levels/adapted/patch.hpp"

#include <algorithm>

#include "linalg/stencil/sweep_order.hpp"

namespace mlopt {
namespace {

int code_of(const NodeOffset &step) { return 13 + step[0] + 3 * step[1] + 9 * step[2]; }

// out[c] = values[2 c + first] where that index lies in [low, high), and 0 elsewhere.
MLOPT_VECTORIZED void take_every_other(const double *values, Index first, Index low, Index high, Index count,
                                       double *out) {
  const Index begin = std::min(count, std::max<Index>(low - first + 1, 0) / 2);
  const Index end = std::clamp((high - first + 1) / 2, begin, count);
  std::fill(out, out + begin, 0);
  for (Index c = begin; c < end; ++c) out[c] = values[2 * c + first];
  std::fill(out + end, out + count, 0);
}

}  // namespace

MLOPT_VECTORIZED void add_products(Index count, const double *a, const double *b, double *out) {
  for (Index c = 0; c < count; ++c) out[c] += a[c] * b[c];
}

Halving::Halving(const Grid &fine) : fine_(fine), coarse_(fine) {
  for (int axis = 0; axis < kAxes; ++axis) {
    first_kept_[axis] = fine.shape[axis] > 1 ? kept_parity(fine, axis) : 0;
    coarse_.shape[axis] = (fine.shape[axis] - first_kept_[axis] + 1) / 2;
  }
  step_numbers_.fill(-1);
  for (int moves = 0; moves <= kAxes; ++moves) {
    for (int code = 0; code < 27; ++code) {
      const NodeOffset step{code % 3 - 1, code / 3 % 3 - 1, code / 9 - 1};
      if (std::abs(step[0]) + std::abs(step[1]) + std::abs(step[2]) != moves) continue;
      if ((step[1] != 0 && fine.shape[1] == 1) || (step[2] != 0 && fine.shape[2] == 1)) continue;
      step_numbers_[code] = static_cast<int>(steps_.size());
      steps_.push_back(step);
    }
  }
}

int Halving::step_number(const NodeOffset &offset) const {
  const bool near = std::all_of(offset.begin(), offset.end(), [](int d) { return std::abs(d) <= 1; });
  return near ? step_numbers_[code_of(offset)] : -1;
}

Line Halving::fine_line(const Line &coarse_line, const NodeOffset &step) const {
  const Line centre = line_at(fine_, fine_index(1, coarse_line.j), fine_index(2, coarse_line.k));
  return line_beside(fine_, centre, step[1], step[2]);
}

const StencilMatrix *compact_stencil(const Matrix &matrix) {
  const auto *stencil = dynamic_cast<const StencilMatrix *>(&matrix);
  if (stencil == nullptr) return nullptr;
  const Grid &grid = stencil->grid();
  const LineOffset &reach = stencil->reach();
  const bool wraps = grid.periodic(0) || grid.periodic(1) || grid.periodic(2);
  return grid.fields == 1 && !wraps && std::max({reach.dk, reach.dj, reach.shift}) <= 1 ? stencil : nullptr;
}

// Each coupling of each fine line is split into the kept nodes and those between them.
Index Patch::scratch_size(const Halving &halving) {
  const auto steps = static_cast<Index>(halving.steps().size());
  return steps / 3 * steps * (2 * halving.coarse().shape[0] + 1);
}

Patch::Patch(const Halving &halving, const StencilMatrix &matrix, const Line &coarse_line, double *scratch) {
  const Index length = halving.fine().shape[0];
  const Index count = halving.coarse().shape[0];
  for (const NodeOffset &step : halving.steps()) {
    const Line line = halving.fine_line(coarse_line, step);
    if (step[0] != 0 || !line.exists()) continue;
    matrix.for_couplings(line, [&](const Coupling &coupling) {
      const int shift = coupling.offset.shift;
      const int column = halving.step_number({shift, coupling.offset.dj, coupling.offset.dk});
      const Index first = halving.fine_index(0, 0) + coupling.value_shift;
      const Index low = std::max(-shift, 0) + coupling.value_shift;
      const Index high = length - std::max(shift, 0) + coupling.value_shift;
      double *between = scratch + count;
      take_every_other(coupling.values, first, low, high, count, scratch);
      take_every_other(coupling.values, first - 1, low, high, count + 1, between);
      entries_[halving.step_number(step)][column] = scratch;
      entries_[halving.step_number({-1, step[1], step[2]})][column] = between;
      entries_[halving.step_number({1, step[1], step[2]})][column] = between + 1;
      scratch = between + count + 1;
    });
  }
}

}  // namespace mlopt
