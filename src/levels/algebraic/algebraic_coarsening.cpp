// Chooses classical coarsening or smoothed aggregation, and where to stop.
#include "levels/algebraic/algebraic_coarsening.hpp"

#include <array>
#include <numeric>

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
constexpr Index kLargestGrowth = 2;  // of the entries, from one level to the next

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

// On a graph with no geometry, neighbourhoods hardly overlap, and the Galerkin product can be nearly dense. A
// sample of its rows shows that. The longest are left out, since a dense row is no sign of it.
bool fills_in(const SparseTransfer &transfer, const Csr &a) {
  constexpr Index kSamples = 32;
  constexpr Index kLeftOut = 2;
  Workspace &workspace = transfer.fine().workspace();
  const Csr &r = transfer.restriction();
  if (r.row_count <= kLargestCoarsest) return false;
  const Csr rows = build_csr(workspace, kSamples, r.column_count, [&](Index sample, RowSum &row) {
    row.add_row(1, r, (2 * sample + 1) * r.row_count / (2 * kSamples));
  });
  const Csr product = triple_product(workspace, rows, a, transfer.prolongation());
  std::array<Index, kSamples> lengths;
  for (Index sample = 0; sample < kSamples; ++sample) lengths[sample] = row_length(product, sample);
  std::sort(lengths.begin(), lengths.end());
  const Index sampled = std::accumulate(lengths.begin(), lengths.end() - kLeftOut, Index{0});
  return sampled * r.row_count / (kSamples - kLeftOut) > kLargestGrowth * entry_count(a);
}

std::shared_ptr<const Transfer> by_aggregation(const Space &space, const Csr &a, const NearNullSpace &near_null) {
  AggregationLevel level = aggregation_level(space, a, near_null, Aggregation::kSmoothed);
  if (level.prolongation.column_count == 0) return token_transfer(space);
  if (level.prolongation.column_count == space.size() && level.near_null.nodes() == near_null.nodes())
    return nullptr;
  auto transfer = std::make_shared<AggregationTransfer>(space, std::move(level));
  if (!fills_in(*transfer, a)) return transfer;
  return std::make_shared<AggregationTransfer>(space, aggregation_level(space, a, near_null, Aggregation::kPlain));
}

class AlgebraicCoarsening final : public Coarsening {
 public:
  explicit AlgebraicCoarsening(AlgebraicHints hints) : hints_(std::move(hints)) {}

  std::string_view name() const override { return kAlgebraicRule; }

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
    if (static_cast<double>(prolongation.column_count) <= kStalledShare * n) {
      auto transfer = std::make_shared<SparseTransfer>(space, std::move(prolongation));
      if (!fills_in(*transfer, a)) return transfer;
    }
    return by_aggregation(space, a, field_constants(space, 1));
  }

 private:
  AlgebraicHints hints_;
};

}  // namespace

std::shared_ptr<const Coarsening> make_algebraic_coarsening(AlgebraicHints hints) {
  return std::make_shared<AlgebraicCoarsening>(std::move(hints));
}

}  // namespace mlopt
