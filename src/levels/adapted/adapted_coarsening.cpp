#include "levels/adapted/adapted_coarsening.hpp"

#include "levels/adapted/adapted_transfer.hpp"

namespace mlopt {
namespace {

constexpr Index kLargestCoarsest = 300;
// Algebraic levels take over at this fraction of the top's size, where their cost no longer shows.
constexpr Index kHandoverRatio = 32;
constexpr Index kAlwaysAlgebraic = 3000;
constexpr double kSmallestJump = 5;

MLOPT_VECTORIZED Index count_jumps(Index count, const double *a, const double *b) {
  Index jumps = 0;
  for (Index i = 0; i < count; ++i) {
    const double lower = std::min(a[i], b[i]);
    jumps += static_cast<Index>(lower > 0) & static_cast<Index>(std::max(a[i], b[i]) > kSmallestJump * lower);
  }
  return jumps;
}

// Remembers the size of its hierarchy's top.
class RankedTransfer final : public AdaptedTransfer {
 public:
  RankedTransfer(const StencilMatrix &matrix, Index top_size) : AdaptedTransfer(matrix), top_size_(top_size) {}
  Index top_size() const { return top_size_; }

 private:
  Index top_size_;
};

class AdaptedCoarsening final : public Coarsening {
 public:
  explicit AdaptedCoarsening(std::shared_ptr<const Coarsening> algebraic) : algebraic_(std::move(algebraic)) {}

  std::string_view name() const override { return "adapted"; }

  std::shared_ptr<const Transfer> next(const Matrix &matrix, const Transfer *above) const override {
    const Space &space = matrix.space();
    const auto *adapted = dynamic_cast<const RankedTransfer *>(above);
    const Index top_size = adapted != nullptr ? adapted->top_size() : space.size();
    const Index handover = algebraic_ ? std::max(kAlwaysAlgebraic, top_size / kHandoverRatio) : kLargestCoarsest;
    const StencilMatrix *stencil = compact_stencil(matrix);
    if (stencil != nullptr && space.size() > handover) return std::make_shared<RankedTransfer>(*stencil, top_size);
    if (!algebraic_) return nullptr;
    return algebraic_->next(matrix, adapted != nullptr ? nullptr : above);
  }

 private:
  std::shared_ptr<const Coarsening> algebraic_;
};

}  // namespace

bool needs_adapted_coarsening(const Matrix &matrix) {
  const StencilMatrix *stencil = compact_stencil(matrix);
  if (stencil == nullptr) return false;
  const Grid &grid = stencil->grid();
  const Index length = grid.line_length();
  const double *diagonal = stencil->diagonals().front().values->data();
  const double jumps = for_lines(matrix.space(), grid, grid.size(), 0, [&](const Line &line, double * /*scratch*/) {
    const double *own = diagonal + line.number * length;
    Index count = count_jumps(length - 1, own, own + 1);
    for (const Line &other : {line_beside(grid, line, 1, 0), line_beside(grid, line, 0, 1)})
      if (other.exists()) count += count_jumps(length, own, diagonal + other.number * length);
    return static_cast<double>(count);
  });
  // An interface that is a tenth of the domain across has at least this many.
  return jumps > std::pow(0.1 * std::pow(grid.size(), 1.0 / grid.dims), grid.dims - 1) / 2;
}

std::shared_ptr<const Coarsening> make_adapted_coarsening(std::shared_ptr<const Coarsening> algebraic) {
  return std::make_shared<AdaptedCoarsening>(std::move(algebraic));
}

}  // namespace mlopt
