#include "linalg/stencil/line_sum.hpp"

namespace mlopt {
namespace {

template <int kCount>
[[gnu::always_inline]] inline void sum_products(Index begin, Index count, const LineSum::Term *terms,
                                                const double *start, double sign, double *out) {
  std::array<const double *, kCount> values;
  std::array<const double *, kCount> x;
  for (int t = 0; t < kCount; ++t) {
    values[t] = terms[t].values + (begin + terms[t].value_shift);
    x[t] = terms[t].x + (begin + terms[t].shift);
  }
  const auto sum = [&](Index i) __attribute__((always_inline)) {
    double total = values[0][i] * x[0][i];
#pragma GCC unroll 16
    for (int t = 1; t < kCount; ++t) total += values[t][i] * x[t][i];
    return sign * total;
  };
  double *to = out + begin;
  if (start == nullptr) {
    for_whole_vectors(
        0, count, [&](Index i) __attribute__((always_inline)) { to[i] = sum(i); });
  } else if (start != out) {
    for_whole_vectors(
        0, count, [&](Index i) __attribute__((always_inline)) { to[i] = start[begin + i] + sum(i); });
  } else {
#pragma omp simd
    for (Index i = 0; i < count; ++i) to[i] += sum(i);
  }
}

template <int kCount = LineSum::kTerms>
[[gnu::always_inline]] inline void dispatch_products(int term_count, Index begin, Index count,
                                                     const LineSum::Term *terms, const double *start, double sign,
                                                     double *out) {
  if (term_count == kCount) return sum_products<kCount>(begin, count, terms, start, sign, out);
  if constexpr (kCount > 1) dispatch_products<kCount - 1>(term_count, begin, count, terms, start, sign, out);
}

MLOPT_VECTORIZED void sum_interior(int term_count, Index begin, Index count, const LineSum::Term *terms,
                                   const double *start, double sign, double *out) {
  dispatch_products(term_count, begin, count, terms, start, sign, out);
}

template <int kCount = LineBlend::kLines>
[[gnu::always_inline]] inline void dispatch_blend(int line_count, Index length, const double *weights,
                                                  const double *const *lines, double *out) {
  if (line_count == kCount) {
    std::array<double, kCount> weight;
    std::array<const double *, kCount> line;
    for (int t = 0; t < kCount; ++t) weight[t] = weights[t], line[t] = lines[t];
#pragma omp simd
    for (Index i = 0; i < length; ++i) {
      double total = weight[0] * line[0][i];
#pragma GCC unroll 16
      for (int t = 1; t < kCount; ++t) total += weight[t] * line[t][i];
      out[i] = total;
    }
  } else if constexpr (kCount > 1) {
    dispatch_blend<kCount - 1>(line_count, length, weights, lines, out);
  }
}

MLOPT_VECTORIZED void blend(int line_count, Index length, const double *weights, const double *const *lines,
                            double *out) {
  dispatch_blend(line_count, length, weights, lines, out);
}

}  // namespace

void LineSum::sum_at_end(Index i) const {
  double total = 0;
  for (int t = 0; t < count_; ++t) {
    const Term &term = terms_[t];
    const Index column = wrapped(i + term.shift, length_, periodic_);
    if (column >= 0) total += term.values[term.value_shift == 0 ? i : column] * term.x[column];
  }
  out_[i] = (start_ != nullptr ? start_[i] : 0) + sign_ * total;
}

void LineSum::finish() {
  const Index begin = std::min(reach_, length_);
  const Index end = std::max(begin, length_ - reach_);
  if (count_ == 0) {
    if (start_ != out_) start_ != nullptr ? std::copy_n(start_, length_, out_) : std::fill_n(out_, length_, 0.0);
  } else {
    for (Index i = 0; i < begin; ++i) sum_at_end(i);
    if (end > begin) sum_interior(count_, begin, end - begin, terms_.data(), start_, sign_, out_);
    for (Index i = end; i < length_; ++i) sum_at_end(i);
  }
  start_ = out_;
  count_ = 0;
  reach_ = 0;
}

void LineBlend::flush() {
  blend(count_, length_, weights_.data(), lines_.data(), out_);
  weights_[0] = 1;
  lines_[0] = out_;
  count_ = 1;
}

const double *LineBlend::finish() {
  if (count_ == 0) return nullptr;
  if (count_ > 1 || weights_[0] != 1) flush();
  return lines_[0];
}

}  // namespace mlopt
