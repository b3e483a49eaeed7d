#include "objective/pattern_recovery.hpp"

#include "linalg/csr_algebra.hpp"
#include "linalg/csr_matrix.hpp"

namespace mlopt {
namespace {

constexpr double kMismatchAllowance = 1000;  // in units of the products' error
constexpr std::uint64_t kProbeSeed = 71;

// Rows longer than this are taken from their columns. That costs a product for each, and spares as many colours as
// the longest has entries, so the limit is the one that makes the sum of the two least.
Index longest_coloured_row(const Csr &pattern, Arena &arena) {
  Array<Column> rows_of_length(pattern.row_count + 1, 0, arena);
  for (Index i = 0; i < pattern.row_count; ++i) ++rows_of_length[row_length(pattern, i)];
  Index best_limit = pattern.row_count;
  Index best_cost = pattern.row_count;
  for (Index limit = pattern.row_count, longer = 0; limit > 0; longer += rows_of_length[limit--]) {
    if (limit + longer < best_cost) {
      best_cost = limit + longer;
      best_limit = limit;
    }
  }
  return best_limit;
}

class PatternRecovery final : public Recovery {
 public:
  explicit PatternRecovery(std::shared_ptr<const Csr> pattern) : pattern_(std::move(pattern)) {}

  Recovered recover(const Operator &product, double relative_error) override {
    const Space &space = product.space();
    if (colour_count_ == 0) colour_columns(space.arena());
    Csr entries = clone(space.workspace(), *pattern_);
    Vector image(space);
    {
      Vector probe(space);
      for (Column colour = 0; colour < colour_count_; ++colour) {
        space.for_each([&](Index i) { probe[i] = colours_[i] == colour ? 1 : 0; });
        product.apply(probe, image);
        for_rows(space.workspace(), entries, [&](Index i) {
          for (const Index k : entries_in(entries, i))
            if (colours_[entries.columns[k]] == colour) entries.values[k] = image[i];
        });
      }
    }
    symmetrize(space.workspace(), entries);
    const auto matrix = std::make_shared<CsrMatrix>(space, std::move(entries));
    const Vector probe = random_vector(space, kProbeSeed);
    product.apply(probe, image);
    const double mismatch = recovery_mismatch(*matrix, probe, image);
    if (!all_finite(matrix->absolute_row_sums())) return {};
    return {matrix, mismatch <= kMismatchAllowance * relative_error};
  }

 private:
  bool is_dense(Index row) const { return row_length(*pattern_, row) > longest_row_; }

  // Greedy colouring at distance two, through the rows that are not dense. A dense column has a colour to itself.
  void colour_columns(Arena &arena) {
    const Csr &a = *pattern_;
    longest_row_ = longest_coloured_row(a, arena);
    colours_ = Array<Column>(a.row_count, -1, arena);
    Array<Column> barred_for(a.row_count + 1, -1, arena);  // indexed by the colour plus one
    Column count = 0;
    for (Column j = 0; j < a.row_count; ++j) {
      if (is_dense(j)) continue;
      for (const Index k : entries_in(a, j)) {
        if (is_dense(a.columns[k])) continue;
        for (const Index m : entries_in(a, a.columns[k])) barred_for[colours_[a.columns[m]] + 1] = j;
      }
      Column colour = 0;
      while (barred_for[colour + 1] == j) ++colour;
      colours_[j] = colour;
      count = std::max(count, colour + 1);
    }
    for (Index j = 0; j < a.row_count; ++j)
      if (is_dense(j)) colours_[j] = count++;
    colour_count_ = count;
  }

  // The row that is not dense, or else the earlier one, settles both entries of a pair.
  void symmetrize(const Workspace &workspace, Csr &a) const {
    for_rows(workspace, a, [&](Index i) {
      for (const Index k : entries_in(a, i)) {
        const Index j = a.columns[k];
        const bool alike = is_dense(i) == is_dense(j);
        if (alike ? j <= i : is_dense(i)) continue;
        const Index mirror = find_entry(a, j, i);
        if (alike) a.values[k] = 0.5 * a.values[k] + 0.5 * a.values[mirror];
        a.values[mirror] = a.values[k];
      }
    });
  }

  std::shared_ptr<const Csr> pattern_;
  Array<Column> colours_;
  Column colour_count_ = 0;
  Index longest_row_ = 0;
};

}  // namespace

std::shared_ptr<Recovery> make_pattern_recovery(std::shared_ptr<const Csr> pattern) {
  return std::make_shared<PatternRecovery>(std::move(pattern));
}

}  // namespace mlopt
