#include "linalg/csr_matrix.hpp"

#include <numeric>

#include "linalg/csr_algebra.hpp"
#include "linalg/csr_builder.hpp"
#include "linalg/csr_smoother.hpp"

namespace mlopt {
namespace {

std::shared_ptr<const Csr> with_diagonal(const Space &space, std::shared_ptr<const Csr> entries) {
  const Csr &a = *entries;
  const double missing = space.sum([&](Index i) { return find_entry(a, i, i) < 0 ? 1.0 : 0.0; });
  if (missing == 0) return entries;
  return std::make_shared<Csr>(build_csr(space.workspace(), a.row_count, a.row_count, [&](Index i, RowSum &row) {
    row.add(i, 0);
    row.add_row(1, a, i);
  }));
}

}  // namespace

CsrMatrix::CsrMatrix(const Space &space, Csr entries)
    : CsrMatrix(space, std::make_shared<Csr>(std::move(entries))) {}

CsrMatrix::CsrMatrix(const Space &space, std::shared_ptr<const Csr> entries)
    : Matrix(space), csr_(with_diagonal(space, std::move(entries))) {}

CsrMatrix::~CsrMatrix() = default;

void CsrMatrix::multiply(const Vector &x, Vector &y) const {
  for_rows(space().workspace(), csr(), [&](Index i) { y[i] = row_product(csr(), i, x.data()); });
}

void CsrMatrix::subtract_product(const Vector &b, const Vector &x, Vector &r) const {
  for_rows(space().workspace(), csr(), [&](Index i) { r[i] = b[i] - row_product(csr(), i, x.data()); });
}

void CsrMatrix::relax(const Vector &b, Vector &x, Sweep sweep, const Box *box) const {
  if (!smoother_) smoother_ = std::make_unique<CsrSmoother>(space(), csr());
  smoother_->sweep(b, x, sweep, box);
}

Vector CsrMatrix::diagonal() const { return diagonal_of(space(), csr()); }

Vector CsrMatrix::absolute_row_sums() const {
  Vector sums(space());
  for_rows(space().workspace(), csr(), [&](Index i) {
    double sum = 0;
    for (const Index k : entries_in(csr(), i)) sum += std::abs(csr_->values[k]);
    sums[i] = sum;
  });
  return sums;
}

std::unique_ptr<Matrix> CsrMatrix::plus(double weight, const Matrix &other) const {
  return std::make_unique<CsrMatrix>(space(), weighted_sum(space().workspace(), csr(), weight, *entries_of(other)));
}

std::unique_ptr<Matrix> CsrMatrix::scaled(const Vector &factors) const {
  Csr result = to_csr();
  for_rows(space().workspace(), result, [&](Index i) {
    for (const Index k : entries_in(result, i)) result.values[k] *= factors[i] * factors[result.columns[k]];
  });
  return std::make_unique<CsrMatrix>(space(), std::move(result));
}

std::unique_ptr<Matrix> CsrMatrix::diagonal_matrix(const Vector &entries) const {
  const Index n = space().size();
  Csr result = allocate_csr(space().arena(), n, n, n);
  std::iota(result.row_start.begin(), result.row_start.end(), 0);
  std::iota(result.columns.begin(), result.columns.end(), 0);
  std::copy_n(entries.data(), n, result.values.begin());
  return std::make_unique<CsrMatrix>(space(), std::move(result));
}

std::unique_ptr<Matrix> CsrMatrix::graph_laplacian() const {
  Csr result = to_csr();
  for_rows(space().workspace(), result, [&](Index i) {
    const auto degree = static_cast<double>(row_length(result, i) - 1);
    for (const Index k : entries_in(result, i)) result.values[k] = result.columns[k] == i ? degree : -1;
  });
  return std::make_unique<CsrMatrix>(space(), std::move(result));
}

Csr CsrMatrix::to_csr() const { return clone(space().workspace(), csr()); }

std::shared_ptr<const Csr> entries_of(const Matrix &matrix) {
  if (const auto *sparse = dynamic_cast<const CsrMatrix *>(&matrix)) return sparse->shared_csr();
  return std::make_shared<Csr>(matrix.to_csr());
}

}  // namespace mlopt
