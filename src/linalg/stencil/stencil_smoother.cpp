// Coordinate minimization on a stencil matrix, a line at a time. The couplings to other lines are summed in one
// vectorized pass. Within the line, the even and the odd unknowns are each minimized at once if only neighbours are
// coupled, and otherwise one by one.
#include "linalg/stencil/parity_sweep.hpp"
#include "linalg/stencil/stencil_matrix.hpp"
#include "linalg/stencil/sweep_order.hpp"

namespace mlopt {
namespace {

// One line's part of the problem, once the other lines are held.
struct LineProblem {
  Index length;
  const double *load;
  const double *centre;
  const double *lower;  // null without bounds
  const double *upper;
};

MLOPT_VECTORIZED void subtract_products(Index count, const double *entries, const double *x, double *load) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) load[i] -= entries[i] * x[i];
}

MLOPT_VECTORIZED void reciprocals(Index count, const double *x, double *out) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) out[i] = 1 / x[i];
}

class LineSmoother {
 public:
  LineSmoother(const StencilMatrix &matrix, const SweepOrder &order, const Vector &b, Vector &x, Sweep sweep,
               const Box *box)
      : matrix_(matrix), grid_(matrix.grid()), order_(order), b_(b), x_(x), sweep_(sweep), box_(box) {
    const std::vector<Diagonal> &diagonals = matrix.diagonals();
    in_line_ = {diagonals.begin() + 1,
                std::find_if(diagonals.begin(), diagonals.end(),
                             [](const Diagonal &diagonal) { return !diagonal.offset.in_line(); })};
    for (auto diagonal = in_line_.rbegin(); diagonal != in_line_.rend(); ++diagonal) {
      farthest_first_.emplace_back(diagonal->values->data(), diagonal->offset.shift);
    }
  }

  static constexpr Index kScratchLines = 2;

  void relax(const Line &line, const Line &next, double *scratch) const {
    const Index length = grid_.line_length();
    const Index first = line.number * length;
    const bool from_zero = sweep_ == Sweep::kForwardFromZero;
    const Index ahead = (next.number - line.number) * length;
    LineSum sum(grid_, b_.data() + first, -1, scratch, ahead);
    matrix_.for_couplings(line, [&](const Coupling &coupling) {
      if (coupling.offset.in_line() || (from_zero && !order_.precedes(coupling.neighbour, line))) return;
      sum.add(coupling, x_.data());
    });

    const LineProblem problem{length, scratch, matrix_.diagonals().front().values->data() + first,
                              box_ != nullptr ? box_->lower.data() + first : nullptr,
                              box_ != nullptr ? box_->upper.data() + first : nullptr};
    double *x = x_.data() + first;
    if (in_line_.size() == 1 && in_line_[0].offset.shift == 1 && length >= kShortestParitySweep) {
      return relax_by_parity(problem, first, sum, scratch, ahead);
    }
    sum.finish();
    if (from_zero) std::fill_n(x, length, 0.0);
    if (sweep_ == Sweep::kBackward) {
      relax_in_turn<-1>(problem, first, x, scratch, scratch + length);
    } else {
      relax_in_turn<1>(problem, first, x, scratch, scratch + length);
    }
  }

 private:
  static double clamped(const LineProblem &line, Index i, double value) {
    return line.lower != nullptr ? std::min(std::max(value, line.lower[i]), line.upper[i]) : value;
  }

  void relax_one(const LineProblem &line, Index first, Index i, double *x) const {
    if (!(line.centre[i] > 0)) return;
    double load = line.load[i];
    for (const auto &[offset, all_values] : in_line_) {
      const double *values = all_values->data() + first;
      const Index after = wrapped(i + offset.shift, line.length, grid_.periodic(0));
      const Index before = wrapped(i - offset.shift, line.length, grid_.periodic(0));
      if (after >= 0) load -= values[i] * x[after];
      if (before >= 0) load -= values[before] * x[before];
    }
    x[i] = clamped(line, i, load / line.centre[i]);
  }

  // Away from the ends, the unknowns still to come are summed beforehand, and of the others the latest is taken
  // last, which keeps the chain from one unknown to the next short. `load` is the line's.
  template <int kDirection>
  void relax_in_turn(const LineProblem &line, Index first, double *x, double *load, double *reciprocal) const {
    const Index reach = in_line_.empty() ? 0 : in_line_.back().offset.shift;
    const Index begin = std::min(reach, line.length);
    const Index end = std::max(begin, line.length - reach);
    const auto at = [&](Index step) { return kDirection > 0 ? step : line.length - 1 - step; };
    for (Index step = 0; step < begin; ++step) relax_one(line, first, at(step), x);
    if (end > begin) {
      for (const auto &[offset, values] : in_line_) {
        const Index shift = kDirection * offset.shift;
        subtract_products(end - begin, values->data() + first + begin + std::min<Index>(shift, 0),
                          x + begin + shift, load + begin);
      }
      reciprocals(end - begin, line.centre + begin, reciprocal + begin);
    }
    for (Index step = begin; step < end; ++step) {
      const Index i = at(step);
      double sum = load[i];
      for (const auto &[values, shift] : farthest_first_) {
        sum -= values[first + (kDirection > 0 ? i - shift : i)] * x[i - kDirection * shift];
      }
      if (line.centre[i] > 0) x[i] = clamped(line, i, sum * reciprocal[i]);
    }
    for (Index step = end; step < line.length; ++step) relax_one(line, first, at(step), x);
  }

  // The ends are taken one by one: before the others if they have the first parity, and otherwise after them.
  void relax_by_parity(const LineProblem &line, Index first, LineSum &sum, double *scratch, Index ahead) const {
    const bool backward = sweep_ == Sweep::kBackward;
    const Index last = line.length - 1;
    const std::array<Index, 2> ends{backward ? last : 0, backward ? 0 : last};
    const Index parity = kept_parity(grid_, 0) ^ (backward ? 1 : 0);
    double *x = x_.data() + first;
    double *between = scratch + line.length + modulo(misalignment(x) - misalignment(scratch + line.length), kLanes);
    if (sum.pending().size() > kMostParityTerms || sum.pending_reach() > 1) sum.finish();
    const bool from_zero = sweep_ == Sweep::kForwardFromZero;
    if (from_zero && box_ != nullptr) std::fill_n(x, line.length, 0.0);
    if (from_zero) x[0] = x[1] = x[last - 1] = x[last] = 0;

    for (const Index end : ends) scratch[end] = sum.at(end);
    for (const Index end : ends) {
      if (end % 2 == parity) relax_one(line, first, end, x);
      between[end] = x[end];
    }
    sweep_by_parity({line.length, parity, sum.start(), sum.pending(), line.centre,
                     in_line_[0].values->data() + first, line.lower, line.upper, from_zero, x, between, ahead});
    for (const Index end : ends) {
      if (end % 2 != parity) relax_one(line, first, end, x);
    }
  }

  const StencilMatrix &matrix_;
  const Grid &grid_;
  const SweepOrder &order_;
  const Vector &b_;
  Vector &x_;
  Sweep sweep_;
  const Box *box_;
  std::span<const Diagonal> in_line_;
  std::vector<std::pair<const double *, Index>> farthest_first_;  // their values and shifts
};

}  // namespace

void StencilMatrix::relax(const Vector &b, Vector &x, Sweep sweep, const Box *box) const {
  if (!order_) order_ = std::make_unique<SweepOrder>(space().arena(), grid_, reach_);
  const LineSmoother smoother(*this, *order_, b, x, sweep, box);
  const bool backward = sweep == Sweep::kBackward;
  Workspace &workspace = space().workspace();
  Scratch scratch(workspace, order_->tile_count(0), LineSmoother::kScratchLines * grid_.line_length() + kLanes);
  for (int step = 0; step < SweepOrder::kColours; ++step) {
    const int colour = backward ? SweepOrder::kColours - 1 - step : step;
    parallel_for(workspace, order_->tile_count(colour), pass_entries(), [&](Index tile, int thread) {
      order_->for_tile(colour, tile, backward,
                       [&](const Line &line, const Line &next) { smoother.relax(line, next, scratch.of(thread)); });
    });
  }
}

}  // namespace mlopt
