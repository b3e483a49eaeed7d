// Small matrices for tests: sparse ones from triplets or dense arrays, dense copies, and Laplacians.
#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "levels/sparse_transfer.hpp"
#include "linalg/csr_matrix.hpp"

namespace mlopt::test {

// Row by row.
using Dense = std::vector<std::vector<double>>;

struct Triplet {
  Index row;
  Index column;
  double value;
};

// Repeated entries add up. The result lives on the heap.
inline Csr csr_from_triplets(Index rows, Index columns, std::vector<Triplet> triplets) {
  std::stable_sort(triplets.begin(), triplets.end(), [](const Triplet &a, const Triplet &b) {
    return a.row != b.row ? a.row < b.row : a.column < b.column;
  });
  Csr csr{rows, columns, Array<Index>(rows + 1, 0), {}, {}};
  for (const Triplet &t : triplets) {
    if (csr.row_start[t.row + 1] > 0 && csr.columns.back() == t.column) {
      csr.values.back() += t.value;
      continue;
    }
    ++csr.row_start[t.row + 1];
    csr.columns.push_back(static_cast<Column>(t.column));
    csr.values.push_back(t.value);
  }
  for (Index i = 0; i < rows; ++i) csr.row_start[i + 1] += csr.row_start[i];
  return csr;
}

inline Csr csr_from_dense(const Dense &dense) {
  const auto rows = static_cast<Index>(dense.size());
  const auto columns = static_cast<Index>(dense[0].size());
  std::vector<Triplet> triplets;
  for (Index i = 0; i < rows; ++i)
    for (Index j = 0; j < columns; ++j)
      if (dense[i][j] != 0) triplets.push_back({i, j, dense[i][j]});
  return csr_from_triplets(rows, columns, std::move(triplets));
}

// Give both triangles. The matrix is on level 0.
inline std::shared_ptr<CsrMatrix> matrix_from_triplets(Workspace &workspace, Index n,
                                                       std::vector<Triplet> triplets) {
  return std::make_shared<CsrMatrix>(Space(workspace, 0, n), csr_from_triplets(n, n, std::move(triplets)));
}

inline std::shared_ptr<CsrMatrix> matrix_from_dense(Workspace &workspace, const Dense &dense) {
  return std::make_shared<CsrMatrix>(Space(workspace, 0, static_cast<Index>(dense.size())), csr_from_dense(dense));
}

inline Dense dense_copy(const Csr &csr) {
  Dense dense(csr.row_count, std::vector<double>(csr.column_count));
  for (Index i = 0; i < csr.row_count; ++i)
    for (Index k = csr.row_start[i]; k < csr.row_start[i + 1]; ++k) dense[i][csr.columns[k]] += csr.values[k];
  return dense;
}

// By products with the unit vectors.
inline Dense dense_copy(const Operator &a) {
  const Index n = a.space().size();
  Dense dense(n, std::vector<double>(n));
  Vector unit = zeros(a.space());
  Vector column(a.space());
  for (Index j = 0; j < n; ++j) {
    unit[j] = 1;
    a.multiply(unit, column);
    unit[j] = 0;
    for (Index i = 0; i < n; ++i) dense[i][j] = column[i];
  }
  return dense;
}

inline Vector vector_from(const Space &space, const std::vector<double> &entries) {
  Vector x(space);
  std::copy(entries.begin(), entries.end(), x.data());
  return x;
}

inline std::vector<double> entries_from(const Vector &x) { return {x.data(), x.data() + x.size()}; }

// The (-1, diagonal, -1) stencil along each axis of an nx by ny grid.
inline std::shared_ptr<CsrMatrix> star_matrix(Workspace &workspace, Index nx, Index ny, double diagonal) {
  std::vector<Triplet> triplets;
  for (Index i = 0; i < nx * ny; ++i) {
    triplets.push_back({i, i, diagonal});
    if (i % nx > 0) triplets.insert(triplets.end(), {{i, i - 1, -1}, {i - 1, i, -1}});
    if (i >= nx) triplets.insert(triplets.end(), {{i, i - nx, -1}, {i - nx, i, -1}});
  }
  return matrix_from_triplets(workspace, nx * ny, std::move(triplets));
}

// With fixed sides, plus shift times the identity.
inline std::shared_ptr<CsrMatrix> laplacian_1d(Workspace &workspace, Index n, double shift = 0) {
  return star_matrix(workspace, n, 1, 2 + shift);
}
inline std::shared_ptr<CsrMatrix> laplacian_2d(Workspace &workspace, Index nx, Index ny, double shift = 0) {
  return star_matrix(workspace, nx, ny, 4 + shift);
}

// Linear interpolation onto an nx by ny grid with fixed sides, from every other node. An axis of one node stays.
inline Csr linear_prolongation(Index nx, Index ny = 1) {
  const auto weight = [](Index n, Index fine, Index coarse) {
    return n == 1 ? 1.0 : 1 - 0.5 * static_cast<double>(std::abs(fine - 2 * coarse - 1));
  };
  const Index mx = std::max<Index>(nx / 2, 1);
  const Index my = std::max<Index>(ny / 2, 1);
  std::vector<Triplet> triplets;
  for (Index c = 0; c < mx * my; ++c)
    for (Index y = 2 * (c / mx); y < std::min(ny, 2 * (c / mx) + 3); ++y)
      for (Index x = 2 * (c % mx); x < std::min(nx, 2 * (c % mx) + 3); ++x)
        triplets.push_back({x + nx * y, c, weight(nx, x, c % mx) * weight(ny, y, c / mx)});
  return csr_from_triplets(nx * ny, mx * my, std::move(triplets));
}

// Those transfers from `top` down, at most `count` of them, ending at one unknown.
inline std::vector<std::shared_ptr<const Transfer>> linear_transfers(Space top, Index nx, Index ny = 1,
                                                                     std::size_t count = kMaxLevels) {
  std::vector<std::shared_ptr<const Transfer>> transfers;
  while (nx * ny > 1 && transfers.size() < count) {
    transfers.push_back(std::make_shared<SparseTransfer>(top, linear_prolongation(nx, ny)));
    top = transfers.back()->coarse();
    nx = std::max<Index>(nx / 2, 1);
    ny = std::max<Index>(ny / 2, 1);
  }
  return transfers;
}

}  // namespace mlopt::test
