#include "linalg/array_kernels.hpp"

#include <bit>
#include <numeric>

#include "linalg/space.hpp"

namespace mlopt::kernel {

MLOPT_VECTORIZED void scale(Index n, double a, const double *x, double *out) {
#pragma omp simd
  for (Index i = 0; i < n; ++i) out[i] = a * x[i];
}

MLOPT_VECTORIZED void combine(Index n, double a, const double *x, double b, const double *y, double *out) {
#pragma omp simd
  for (Index i = 0; i < n; ++i) out[i] = a * x[i] + b * y[i];
}

MLOPT_VECTORIZED double dot(Index n, const double *x, const double *y) {
  constexpr int kLanes = 16;
  std::array<double, kLanes> lanes{};
  Index i = 0;
  for (; i + kLanes <= n; i += kLanes) {
#pragma omp simd
    for (int lane = 0; lane < kLanes; ++lane) lanes[lane] += x[i + lane] * y[i + lane];
  }
  for (int lane = 0; i + lane < n; ++lane) lanes[lane] += x[i + lane] * y[i + lane];
  return std::accumulate(lanes.begin(), lanes.end(), 0.0);
}

// Magnitudes are ordered like their bit patterns, and a NaN's lies above infinity's.
MLOPT_VECTORIZED double max_magnitude(Index n, const double *x) {
  std::int64_t largest = 0;
  for (Index i = 0; i < n; ++i) {
    largest = std::max(largest, std::bit_cast<std::int64_t>(x[i]) & std::numeric_limits<std::int64_t>::max());
  }
  return std::bit_cast<double>(std::min(largest, std::bit_cast<std::int64_t>(kInfinity)));
}

MLOPT_VECTORIZED double max_signed(Index n, double sign, const double *x) {
  double largest = -kInfinity;
#pragma omp simd reduction(max : largest)
  for (Index i = 0; i < n; ++i) largest = sign * x[i] > largest ? sign * x[i] : largest;
  return largest;
}

}  // namespace mlopt::kernel
