// Sums over a line, several terms to a pass so that the result stays in registers.
#pragma once

#include "linalg/stencil/lines.hpp"

namespace mlopt {

// Calls body(i) for each i in [begin, end) in whole vectors, the last of which overlaps the one before it. So the
// body must not read what it writes.
template <class Body>
[[gnu::always_inline]] inline void for_whole_vectors(Index begin, Index end, const Body &body) {
  constexpr Index kLanes = 8;
  if (end - begin < kLanes) {
    for (Index i = begin; i < end; ++i) body(i);
    return;
  }
  for (Index first = begin; first < end; first += kLanes) {
    const Index origin = std::min(first, end - kLanes);
#pragma omp simd
    for (Index lane = 0; lane < kLanes; ++lane) body(origin + lane);
  }
}

// Row i of a line has the entry values[i + value_shift] in column i + shift of the neighbouring line.
struct Coupling {
  const double *values;
  int value_shift;  // 0, or the shift if the entry is stored with the neighbour
  LineOffset offset;
  Line neighbour;
};

// out = start + sign * (the sum of couplings times x), for a sign of 1 or -1.
class LineSum {
 public:
  // A null start is zero.
  LineSum(const Grid &grid, const double *start, double sign, double *out)
      : length_(grid.line_length()), periodic_(grid.periodic(0)), start_(start), sign_(sign), out_(out) {}

  void add(const Coupling &coupling, const double *x) {
    if (count_ == kTerms) finish();
    reach_ = std::max<Index>(reach_, std::abs(coupling.offset.shift));
    terms_[count_++] = {coupling.values, x + coupling.neighbour.number * length_, coupling.value_shift,
                        coupling.offset.shift};
  }
  void finish();

  struct Term {
    const double *values;
    const double *x;
    int value_shift;
    int shift;
  };
  static constexpr int kTerms = 9;

 private:
  void sum_at_end(Index i) const;

  Index length_;
  bool periodic_;
  Index reach_ = 0;
  const double *start_;
  double sign_;
  double *out_;
  std::array<Term, kTerms> terms_;
  int count_ = 0;
};

// out = the sum of weights times whole lines.
class LineBlend {
 public:
  LineBlend(Index length, double *out) : length_(length), out_(out) {}

  void add(double weight, const double *line) {
    if (count_ == kLines) flush();
    weights_[count_] = weight;
    lines_[count_++] = line;
  }
  // The sum: `out`, or the line itself if there was just one, of weight 1. Null if there was none.
  const double *finish();

  static constexpr int kLines = 6;

 private:
  void flush();

  Index length_;
  double *out_;
  std::array<double, kLines> weights_;
  std::array<const double *, kLines> lines_;
  int count_ = 0;
};

}  // namespace mlopt
