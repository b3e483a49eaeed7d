#include "levels/grid/axis_transfer.hpp"

#include "linalg/stencil/lines.hpp"

namespace mlopt {

void Taps::add(Index index, double weight) {
  if (weight == 0) return;
  for (int tap = 0; tap < count_; ++tap) {
    if (taps_[tap].index != index) continue;
    taps_[tap].weight += weight;
    return;
  }
  taps_[count_++] = {index, weight};
}

Taps Taps::shifted(Index by) const {
  Taps result;
  for (const Tap &tap : *this) result.taps_[result.count_++] = {tap.index + by, tap.weight};
  return result;
}

AxisTransfer::AxisTransfer(const Axis &fine, AxisRule rule) : fine_(fine), coarse_(fine), rule_(rule) {
  constexpr Index kShortestSpline = 5;
  const Index n = fine.length;
  if (n == 1) rule_ = AxisRule::kKeep;
  if (rule_ == AxisRule::kSpline && n < kShortestSpline) rule_ = AxisRule::kLinear;
  Index margin = 0;
  if (rule_ != AxisRule::kKeep) {
    parity_ = fine.low == Side::kFixed ? 1 : 0;
    coarse_.length = (n - parity_ + 1) / 2;
    const bool last_is_kept = under(coarse_.length - 1) == n - 1;
    if (fine.high == Side::kFree && !last_is_kept && n > 2) ++coarse_.length;
    // A seam that grew ever shorter would tie its two nodes together.
    if (fine.periodic() && last_is_kept && fine.gap < 1) --coarse_.length;
    coarse_.gap = (static_cast<double>(n - 1 - under(coarse_.length - 1)) + fine.gap) / 2;
    margin = rule_ == AxisRule::kSpline ? 3 : fine.periodic() ? 2 : 1;
  }
  regular_begin_ = std::min(margin, coarse_.length);
  regular_end_ = std::max(regular_begin_, coarse_.length - margin);
  for (Index node = 0; node < regular_begin_; ++node) children_.push_back(collect_children(node));
  children_.push_back(regular_end_ > regular_begin_ ? collect_children(regular_begin_) : Taps());
  for (Index node = regular_end_; node < coarse_.length; ++node) children_.push_back(collect_children(node));
}

// A coarse node beyond the ends takes its value by linear extrapolation, through zero at a fixed side.
void AxisTransfer::add_parent(Index coarse, double weight, Taps &taps) const {
  const Index last = coarse_.length - 1;
  if (coarse >= 0 && coarse <= last) return taps.add(coarse, weight);
  const Index end = coarse < 0 ? 0 : last;
  if ((coarse < 0 ? fine_.low : fine_.high) == Side::kFixed) {
    taps.add(end, coarse < 0 ? 0 : weight * (1 - 1 / coarse_.gap));
  } else if (last == 0) {
    taps.add(0, weight);
  } else {
    taps.add(end, 2 * weight);
    taps.add(coarse < 0 ? 1 : last - 1, -weight);
  }
}

Taps AxisTransfer::periodic_parents(Index fine) const {
  const Index last = coarse_.length - 1;
  const Index left = std::min(fine / 2, last);
  const double after = left == last ? coarse_.gap : 1;
  const double share = static_cast<double>(fine - under(left)) / 2 / after;
  Taps taps;
  if (share == 0 && rule_ == AxisRule::kSpline) {
    const double before = left == 0 ? coarse_.gap : 1;
    taps.add(left - 1, after / (before + after) / 4);
    taps.add(left, 0.75);
    taps.add(left + 1, before / (before + after) / 4);
  } else {
    taps.add(left, 1 - share);
    taps.add(left + 1, share);
  }
  return taps;
}

Taps AxisTransfer::parents_inside(Index fine) const {
  Taps taps;
  if (rule_ == AxisRule::kKeep) {
    taps.add(fine, 1);
    return taps;
  }
  if (fine_.periodic()) return periodic_parents(fine);
  const Index left = (fine - parity_ + 2) / 2 - 1;
  if (under(left) != fine) {
    add_parent(left, 0.5, taps);
    add_parent(left + 1, 0.5, taps);
  } else if (rule_ == AxisRule::kSpline) {
    add_parent(left - 1, 0.125, taps);
    add_parent(left, 0.75, taps);
    add_parent(left + 1, 0.125, taps);
  } else {
    taps.add(left, 1);
  }
  return taps;
}

Taps AxisTransfer::parents(Index fine) const {
  if (fine >= 0 && fine < fine_.length) return parents_inside(fine);
  if (!fine_.periodic()) return {};
  const Index inside = modulo(fine, fine_.length);
  return parents_inside(inside).shifted((fine - inside) / fine_.length * coarse_.length);
}

Taps AxisTransfer::collect_children(Index coarse) const {
  Taps taps;
  for (Index fine = under(coarse) - 3; fine <= under(coarse) + 3; ++fine) {
    for (const Tap &parent : parents(fine)) {
      if (parent.index == coarse) taps.add(fine, parent.weight);
    }
  }
  return taps;
}

Taps AxisTransfer::children(Index coarse) const {
  if (coarse < regular_begin_) return children_[coarse];
  if (coarse >= regular_end_) return children_[regular_begin_ + 1 + coarse - regular_end_];
  return children_[regular_begin_].shifted(stride() * (coarse - regular_begin_));
}

}  // namespace mlopt
