// Sums over a line, several terms to a pass so that the result stays in registers.
#pragma once

#include "linalg/stencil/lines.hpp"

namespace mlopt {

// For the lambdas of a kernel, which must be compiled for its instruction set.
#define MLOPT_INLINE __attribute__((always_inline))

constexpr Index kLanes = 8;
constexpr Index kFarthestPrefetch = 8192;

// Calls body(i) for one vector's worth of indices.
template <class Body>
[[gnu::always_inline]] inline void for_lanes(Index first, const Body &body) {
#pragma omp simd
  for (Index lane = 0; lane < kLanes; ++lane) body(first + lane);
}

// How many entries this one lies past the start of its cache line.
inline Index misalignment(const double *entry) {
  return static_cast<Index>(reinterpret_cast<std::uintptr_t>(entry) / sizeof(double) % kLanes);
}

// Asks for the entry `ahead` of this one, which need not exist. Lines are too short, and are taken in too odd an
// order, for the processor to foresee them.
[[gnu::always_inline]] inline void prefetch(const double *entry, Index ahead) {
  const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(entry) + ahead * sizeof(double);
  __builtin_prefetch(reinterpret_cast<const void *>(address), 0, 2);  // NOLINT(performance-no-int-to-ptr)
}

// Row i of a line has the entry values[i + value_shift] in column i + shift of the neighbouring line.
struct Coupling {
  const double *values;
  int value_shift;  // 0, or the shift if the entry is stored with the neighbour
  LineOffset offset;
  Line neighbour;
};

struct LineTerm {
  const double *values;
  const double *x;
  int value_shift;
  int shift;
};

// Some terms, held where the stores of a loop cannot alias them.
template <int kCount>
class HeldTerms {
 public:
  [[gnu::always_inline]] explicit HeldTerms(const LineTerm *terms) {
    for (int t = 0; t < kCount; ++t) {
      values_[t] = terms[t].values + terms[t].value_shift;
      x_[t] = terms[t].x + terms[t].shift;
    }
  }
  [[gnu::always_inline]] double sum(Index i) const {
    if constexpr (kCount == 0) return 0;
    double total = values_[0][i] * x_[0][i];
#pragma GCC unroll 16
    for (int t = 1; t < kCount; ++t) total += values_[t][i] * x_[t][i];
    return total;
  }
  [[gnu::always_inline]] void prefetch_all(Index i, Index ahead) const {
#pragma GCC unroll 16
    for (int t = 0; t < kCount; ++t) prefetch(values_[t] + i, ahead), prefetch(x_[t] + i, ahead);
  }

 private:
  std::array<const double *, std::max(kCount, 1)> values_{};
  std::array<const double *, std::max(kCount, 1)> x_{};
};

// Calls body(std::integral_constant<int, count>) for a count in [kLeast, kMost].
template <int kLeast, int kMost, class Body>
[[gnu::always_inline]] inline void with_constant(int count, const Body &body) {
  if (count == kMost) return body(std::integral_constant<int, kMost>{});
  if constexpr (kMost > kLeast) with_constant<kLeast, kMost - 1>(count, body);
}

// out = start + sign * (the sum of couplings times x), for a sign of 1 or -1.
class LineSum {
 public:
  // A null start is zero. The line that will be summed next lies `ahead` entries on.
  LineSum(const Grid &grid, const double *start, double sign, double *out, Index ahead)
      : length_(grid.line_length()),
        periodic_(grid.periodic(0)),
        start_(start),
        sign_(sign),
        out_(out),
        ahead_(ahead) {}

  void add(const Coupling &coupling, const double *x) {
    if (count_ == kTerms) finish();
    reach_ = std::max<Index>(reach_, std::abs(coupling.offset.shift));
    terms_[count_++] = {coupling.values, x + coupling.neighbour.number * length_, coupling.value_shift,
                        coupling.offset.shift};
  }
  void finish();

  static constexpr int kTerms = 9;

  // For a loop that takes over from finish(): what it would add to, and the terms that it would add.
  const double *start() const { return start_; }
  std::span<const LineTerm> pending() const { return {terms_.data(), static_cast<std::size_t>(count_)}; }
  Index pending_reach() const { return reach_; }
  // One entry of the result, even at the ends of the line.
  double at(Index i) const;

 private:
  Index length_;
  bool periodic_;
  Index reach_ = 0;
  const double *start_;
  double sign_;
  double *out_;
  Index ahead_;
  std::array<LineTerm, kTerms> terms_;
  int count_ = 0;
};

// out = the sum of weights times whole lines.
class LineBlend {
 public:
  // The lines that will be blended next lie `ahead` entries on.
  LineBlend(Index length, double *out, Index ahead = 0) : length_(length), out_(out), ahead_(ahead) {}

  void add(double weight, const double *line) {
    if (count_ == kLines) flush();
    weights_[count_] = weight;
    lines_[count_++] = line;
  }
  // The sum: `out`, or the line itself if there was just one, of weight 1. Null if there was none.
  const double *finish();

  static constexpr int kLines = 9;

 private:
  void flush();

  Index length_;
  double *out_;
  Index ahead_;
  std::array<double, kLines> weights_;
  std::array<const double *, kLines> lines_;
  int count_ = 0;
};

}  // namespace mlopt
