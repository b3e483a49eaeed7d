#include "levels/sparse_transfer.hpp"

#include "linalg/array_kernels.hpp"
#include "linalg/csr_algebra.hpp"
#include "linalg/csr_matrix.hpp"

namespace mlopt {
namespace {

constexpr double kRoundingShare = 1e-13;

double largest_entry(Workspace &workspace, const Csr &a) {
  return Space(workspace, 0, entry_count(a)).max_ranges([&](Index begin, Index end) {
    return kernel::max_magnitude(end - begin, &a.values[begin]);
  });
}

// Once a floating piece of a singular problem has shrunk to one unknown, its diagonal entry is rounding error of
// either sign. Smoothing would divide by it, so it is raised to a bound on that error.
void lift_cancelled_diagonal(Workspace &workspace, const Csr &restriction, const Csr &fine, Csr &coarse) {
  const double largest_bound =
      kRoundingShare * std::pow(largest_entry(workspace, restriction), 2) * largest_entry(workspace, fine);
  for_rows(workspace, coarse, [&](Index i) {
    if (row_length(coarse, i) == 0 || std::abs(coarse.values[coarse.row_start[i]]) > largest_bound) return;
    const Index centre = find_entry(coarse, i, i);
    if (centre < 0) return;
    Index heaviest = restriction.row_start[i];
    for (const Index k : entries_in(restriction, i))
      heaviest = std::abs(restriction.values[k]) > std::abs(restriction.values[heaviest]) ? k : heaviest;
    const double weight = restriction.values[heaviest];
    const Index j = restriction.columns[heaviest];
    const double bound = kRoundingShare * weight * weight * fine.values[find_entry(fine, j, j)];
    if (std::abs(coarse.values[centre]) < bound) coarse.values[centre] = bound;
  });
}

}  // namespace

SparseTransfer::SparseTransfer(const Space &fine, std::shared_ptr<const Csr> prolongation)
    : Transfer(fine, Space(fine.workspace(), fine.level() + 1, prolongation->column_count)),
      prolongation_(std::move(prolongation)),
      restriction_(transposed(fine.workspace(), *prolongation_)) {}

SparseTransfer::SparseTransfer(const Space &fine, Csr prolongation)
    : SparseTransfer(fine, std::make_shared<Csr>(std::move(prolongation))) {}

std::unique_ptr<Matrix> SparseTransfer::galerkin(const Matrix &matrix) const {
  const auto fine_entries = entries_of(matrix);
  Csr entries = triple_product(fine().workspace(), restriction_, *fine_entries, prolongation());
  lift_cancelled_diagonal(fine().workspace(), restriction_, *fine_entries, entries);
  return std::make_unique<CsrMatrix>(coarse(), std::move(entries));
}

void SparseTransfer::add_product(const Vector &coarse, Vector &fine) const {
  const Csr &p = prolongation();
  for_rows(fine.space().workspace(), p, [&](Index i) { fine[i] += row_product(p, i, coarse.data()); });
}

void SparseTransfer::transposed_product(const Vector &fine, Vector &coarse) const {
  for_rows(fine.space().workspace(), restriction_,
           [&](Index i) { coarse[i] = row_product(restriction_, i, fine.data()); });
}

}  // namespace mlopt
