// Chooses classical coarsening or smoothed aggregation, and where to stop.
#include "levels/algebraic/algebraic_coarsening.hpp"

#include "levels/algebraic/classical.hpp"
#include "levels/algebraic/smoothed_aggregation.hpp"
#include "levels/sparse_transfer.hpp"
#include "linalg/csr_builder.hpp"
#include "linalg/csr_matrix.hpp"
#include "linalg/error.hpp"

namespace mlopt {
namespace {

constexpr Index kLargestCoarsest = 300;
// A matrix with more than this share of its entries stored costs less to factorize than to coarsen.
constexpr double kDenseShare = 0.25;
constexpr double kStalledShare = 0.85;

class AggregationTransfer final : public SparseTransfer {
 public:
  AggregationTransfer(const Space &fine, AggregationLevel level)
      : SparseTransfer(fine, std::move(level.prolongation)), near_null_(std::move(level.near_null)) {}
  const NearNullSpace &near_null() const { return near_null_; }

 private:
  NearNullSpace near_null_;
};

// Where smoothing alone will do, a level of one unknown spares the factorization of a large matrix.
std::shared_ptr<const Transfer> token_transfer(const Space &space) {
  return std::make_shared<SparseTransfer>(
      space, build_csr(space.workspace(), space.size(), 1, [](Index /*i*/, RowSum &row) { row.add(0, 1); }));
}

std::shared_ptr<const Transfer> by_aggregation(const Space &space, const Csr &a, const NearNullSpace &near_null) {
  AggregationLevel level = smoothed_aggregation(space, a, near_null);
  if (level.prolongation.column_count == 0) return token_transfer(space);
  const bool stalled =
      level.prolongation.column_count == space.size() && level.near_null.nodes() == near_null.nodes();
  return stalled ? nullptr : std::make_shared<AggregationTransfer>(space, std::move(level));
}

class AlgebraicCoarsening final : public Coarsening {
 public:
  explicit AlgebraicCoarsening(AlgebraicHints hints) : hints_(std::move(hints)) {}

  std::string_view name() const override { return "algebraic"; }

  std::shared_ptr<const Transfer> next(const Matrix &matrix, const Transfer *above) const override {
    const Space &space = matrix.space();
    if (space.size() <= kLargestCoarsest) return nullptr;
    if (space.size() > kMaxSparseSize)
      fail(MLOPT_ERROR_UNSUPPORTED, "algebraic coarsening takes at most ", kMaxSparseSize, " unknowns");
    const auto entries = entries_of(matrix);
    const Csr &a = *entries;
    const auto n = static_cast<double>(space.size());
    if (static_cast<double>(entry_count(a)) > kDenseShare * n * n) return nullptr;

    if (const auto *aggregated = dynamic_cast<const AggregationTransfer *>(above))
      return by_aggregation(space, a, aggregated->near_null());
    if (above == nullptr) {
      if (const auto near_null = top_near_null_space(matrix, a, hints_))
        return by_aggregation(space, a, *near_null);
    }
    Csr prolongation = classical_prolongation(space.workspace(), a);
    if (prolongation.column_count == 0) return token_transfer(space);
    if (static_cast<double>(prolongation.column_count) > kStalledShare * n)
      return by_aggregation(space, a, field_constants(space, 1));
    return std::make_shared<SparseTransfer>(space, std::move(prolongation));
  }

 private:
  AlgebraicHints hints_;
};

}  // namespace

std::shared_ptr<const Coarsening> make_algebraic_coarsening(AlgebraicHints hints) {
  return std::make_shared<AlgebraicCoarsening>(std::move(hints));
}

}  // namespace mlopt
