// Small dense and tridiagonal symmetric problems, through LAPACK. Every process solves its own copy.
#pragma once

#include <vector>

namespace mlopt {

using SmallVector = std::vector<double>;

struct SmallEigenpair {
  double value = 0;
  SmallVector vector;
};

// All the eigenpairs of a symmetric matrix, in ascending order. Column j lists its entries down to the diagonal.
std::vector<SmallEigenpair> symmetric_eigenpairs(const std::vector<SmallVector> &columns);

// Entry i of `off_diagonal` joins rows i and i + 1. It is as long as the diagonal, and its last entry is not read.
struct Tridiagonal {
  SmallVector diagonal;
  SmallVector off_diagonal;

  int size() const { return static_cast<int>(diagonal.size()); }
};

// In ascending order, or none if the iteration fails, as it does on entries that are not finite.
SmallVector eigenvalues(Tridiagonal matrix);
SmallEigenpair lowest_eigenpair(const Tridiagonal &matrix);

// Overwrites the matrix with its LDL' factors. False if it is not positive definite.
bool factorize_tridiagonal(Tridiagonal &matrix);
// Overwrites the right side with the solution.
void solve_tridiagonal(const Tridiagonal &factors, double *right_side);

}  // namespace mlopt
