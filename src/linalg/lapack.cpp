#include "linalg/lapack.hpp"

#include <algorithm>
#include <cstddef>

#include "linalg/error.hpp"
#include "linalg/serial_blas.hpp"

// The trailing sizes are the lengths that Fortran passes with character arguments.
extern "C" {
void dsyev_(const char *job, const char *triangle, const int *n, double *matrix, const int *stride, double *values,
            double *work, const int *work_size, int *info, std::size_t, std::size_t);
void dstevx_(const char *job, const char *range, const int *n, double *diagonal, double *off_diagonal,
             const double *low, const double *high, const int *first, const int *last, const double *tolerance,
             int *found, double *values, double *vectors, const int *stride, double *work, int *integer_work,
             int *failures, int *info, std::size_t, std::size_t);
void dsterf_(const int *n, double *diagonal, double *off_diagonal, int *info);
void dpttrf_(const int *n, double *diagonal, double *off_diagonal, int *info);
void dpttrs_(const int *n, const int *right_sides, const double *diagonal, const double *off_diagonal, double *b,
             const int *stride, int *info);
}

namespace mlopt {

std::vector<SmallEigenpair> symmetric_eigenpairs(const std::vector<SmallVector> &columns) {
  const int n = static_cast<int>(columns.size());
  const int work_size = 3 * n;
  SmallVector matrix(columns.size() * n), values(n), work(work_size);
  for (int j = 0; j < n; ++j) std::copy_n(columns[j].begin(), j + 1, matrix.begin() + j * n);
  int info = 0;
  if (!blas_buffer_fits(0)) throw std::bad_alloc();
  const SerialBlas serial;
  dsyev_("V", "U", &n, matrix.data(), &n, values.data(), work.data(), &work_size, &info, 1, 1);
  if (info != 0) fail(MLOPT_ERROR_INTERNAL, "LAPACK's dsyev failed with code ", info);
  std::vector<SmallEigenpair> pairs(n);
  for (int j = 0; j < n; ++j) pairs[j] = {values[j], {matrix.begin() + j * n, matrix.begin() + (j + 1) * n}};
  return pairs;
}

SmallVector eigenvalues(Tridiagonal matrix) {
  const int n = matrix.size();
  int info = 0;
  dsterf_(&n, matrix.diagonal.data(), matrix.off_diagonal.data(), &info);
  return info == 0 ? std::move(matrix.diagonal) : SmallVector();
}

SmallEigenpair lowest_eigenpair(const Tridiagonal &matrix) {
  Tridiagonal scratch = matrix;
  const int n = matrix.size(), first = 1;
  const double unused = 0, default_tolerance = 0;
  SmallVector values(n), vector(n), work(5 * values.size());
  std::vector<int> integer_work(work.size()), failures(n);
  int found = 0, info = 0;
  const SerialBlas serial;
  dstevx_("V", "I", &n, scratch.diagonal.data(), scratch.off_diagonal.data(), &unused, &unused, &first, &first,
          &default_tolerance, &found, values.data(), vector.data(), &n, work.data(), integer_work.data(),
          failures.data(), &info, 1, 1);
  if (found != 1) fail(MLOPT_ERROR_INTERNAL, "LAPACK's dstevx failed with code ", info);
  return {values[0], std::move(vector)};
}

bool factorize_tridiagonal(Tridiagonal &matrix) {
  const int n = matrix.size();
  int info = 0;
  dpttrf_(&n, matrix.diagonal.data(), matrix.off_diagonal.data(), &info);
  return info == 0;
}

void solve_tridiagonal(const Tridiagonal &factors, double *right_side) {
  const int n = factors.size(), right_sides = 1;
  int info = 0;
  dpttrs_(&n, &right_sides, factors.diagonal.data(), factors.off_diagonal.data(), right_side, &n, &info);
}

}  // namespace mlopt
