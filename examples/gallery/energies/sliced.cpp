#include "gallery/energies/sliced.hpp"

#include <omp.h>

#include <exception>
#include <numeric>

namespace mlopt::gallery {
namespace {

// Below this, starting a thread costs more than it saves in a whole solve.
constexpr int64_t kUnknownsPerThread = 100000;

}  // namespace

int64_t SlicedProblem::entry_start(int64_t slice) const {
  if (const SparseRows *pattern = sparsity()) return pattern->row_start[slice_start(slice)];
  return slice_start(slice) * grid().fields * std::ssize(stencil());
}

void SlicedProblem::share_among_threads(const std::function<void(Slices)> &kernel) const {
  const int64_t count = slice_count();
  const int64_t parts = std::min({int64_t{omp_get_max_threads()}, count, unknowns() / kUnknownsPerThread});
  if (parts <= 1) {
    kernel({0, count});
    return;
  }
  std::vector<std::exception_ptr> failures(parts);
#pragma omp parallel for schedule(static)
  for (int64_t part = 0; part < parts; ++part) {
    try {
      kernel({count * part / parts, count * (part + 1) / parts});
    } catch (...) {
      failures[part] = std::current_exception();
    }
  }
  for (const std::exception_ptr &failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

double SlicedProblem::evaluate(const double *x, double *g) const {
  std::vector<double> energies(slice_count());
  share_among_threads([&](Slices slices) {
    const int64_t start = slice_start(slices.begin);
    evaluate_slices(slices, x + start, &energies[slices.begin], g == nullptr ? nullptr : g + start);
  });
  return std::accumulate(energies.begin(), energies.end(), 0.0);
}

void SlicedProblem::hessian_vector(const double *x, const double *v, double *hv) const {
  share_among_threads([&](Slices slices) {
    const int64_t start = slice_start(slices.begin);
    hessian_vector_slices(slices, x + start, v + start, hv + start);
  });
}

void SlicedProblem::hessian(const double *x, double *values) const {
  share_among_threads([&](Slices slices) {
    hessian_slices(slices, x + slice_start(slices.begin), values + entry_start(slices.begin));
  });
}

}  // namespace mlopt::gallery
