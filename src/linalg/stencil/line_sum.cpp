#include "linalg/stencil/line_sum.hpp"

namespace mlopt {
namespace {

// Covers [begin, end) by whole vectors, with a call of fetch(i) before each. Unless the body reads what it writes,
// the first and the last overlap the others, which then lie on the cache lines of `aligned`.
template <class Fetch, class Body>
[[gnu::always_inline]] inline void for_vectors(Index begin, Index end, const double *aligned, bool in_place,
                                               const Fetch &fetch, const Body &body) {
  const bool overlaps = !in_place && end - begin >= kLanes;
  Index first = overlaps ? begin - misalignment(aligned + begin) : begin;
  for (const Index stop = overlaps ? end : end - kLanes + 1; first < stop; first += kLanes) {
    const Index origin = std::min(std::max(first, begin), end - kLanes);
    fetch(origin);
    for_lanes(origin, body);
  }
#pragma GCC unroll 1
  for (; first < end; ++first) body(first);
}

MLOPT_VECTORIZED void sum_interior(std::span<const LineTerm> terms, Index begin, Index end, const double *start,
                                   double sign, double *out, Index ahead) {
  with_constant<1, LineSum::kTerms>(static_cast<int>(terms.size()), [=](auto count) MLOPT_INLINE {
    const HeldTerms<count> held(terms.data());
    const auto fetch = [=](Index i) MLOPT_INLINE {
      held.prefetch_all(i, ahead);
      prefetch(out + i, ahead);
      if (start != nullptr) prefetch(start + i, ahead);
    };
    if (start == nullptr) {
      for_vectors(begin, end, out, false, fetch, [=](Index i) MLOPT_INLINE { out[i] = sign * held.sum(i); });
    } else {
      for_vectors(begin, end, out, start == out, fetch,
                  [=](Index i) MLOPT_INLINE { out[i] = start[i] + sign * held.sum(i); });
    }
  });
}

MLOPT_VECTORIZED void blend(int line_count, Index length, const double *weights, const double *const *lines,
                            double *out, Index ahead) {
  with_constant<1, LineBlend::kLines>(line_count, [=](auto count) MLOPT_INLINE {
    constexpr int kCount = decltype(count)::value;
    std::array<double, kCount> weight;
    std::array<const double *, kCount> line;
    for (int t = 0; t < kCount; ++t) weight[t] = weights[t], line[t] = lines[t];
    const auto fetch = [=](Index i) MLOPT_INLINE {
      if (ahead == 0) return;
#pragma GCC unroll 16
      for (int t = 0; t < kCount; ++t) prefetch(line[t] + i, ahead);
    };
    for_vectors(0, length, line[0], line[0] == out, fetch, [=](Index i) MLOPT_INLINE {
      double total = weight[0] * line[0][i];
#pragma GCC unroll 16
      for (int t = 1; t < kCount; ++t) total += weight[t] * line[t][i];
      out[i] = total;
    });
  });
}

}  // namespace

double LineSum::at(Index i) const {
  double total = 0;
  for (const LineTerm &term : pending()) {
    const Index column = wrapped(i + term.shift, length_, periodic_);
    if (column >= 0) total += term.values[term.value_shift == 0 ? i : column] * term.x[column];
  }
  return (start_ != nullptr ? start_[i] : 0) + sign_ * total;
}

void LineSum::finish() {
  const Index begin = std::min(reach_, length_);
  const Index end = std::max(begin, length_ - reach_);
  if (count_ == 0) {
    if (start_ != out_) start_ != nullptr ? std::copy_n(start_, length_, out_) : std::fill_n(out_, length_, 0.0);
  } else {
    for (Index i = 0; i < begin; ++i) out_[i] = at(i);
    if (end > begin) sum_interior(pending(), begin, end, start_, sign_, out_, ahead_);
    for (Index i = end; i < length_; ++i) out_[i] = at(i);
  }
  start_ = out_;
  count_ = 0;
  reach_ = 0;
}

void LineBlend::flush() {
  blend(count_, length_, weights_.data(), lines_.data(), out_, ahead_);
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
