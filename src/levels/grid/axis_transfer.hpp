// Interpolation along one axis of a grid, from every other node.
//
// An axis of any length stays uniform. At a free side the coarse axis may reach one fine node past the end, so that
// linear functions, and with them rotations, are reproduced. At a fixed side, or the seam of a periodic axis, the
// last interval may be short, and the weights follow its length.
#pragma once

#include <array>
#include <vector>

#include "linalg/grid.hpp"

namespace mlopt {

struct Axis {
  Index length = 1;
  Side low = Side::kFixed;
  Side high = Side::kFixed;
  double gap = 1;  // from the last node to the fixed side, or round to the first node, in spacings

  bool periodic() const { return low == Side::kPeriodic; }
};

enum class AxisRule {
  kKeep,    // not coarsened
  kLinear,  // weights (1 2 1)/2
  kSpline,  // the cubic B-spline's (1 4 6 4 1)/8, which fourth-order operators need
};

struct Tap {
  Index index;
  double weight;
};

// The few entries of a row or a column. On a periodic axis their indices are not wrapped.
class Taps {
 public:
  void add(Index index, double weight);
  Taps shifted(Index by) const;
  const Tap *begin() const { return taps_.data(); }
  const Tap *end() const { return taps_.data() + count_; }

 private:
  std::array<Tap, 7> taps_;
  int count_ = 0;
};

class AxisTransfer {
 public:
  AxisTransfer() : AxisTransfer({}, AxisRule::kKeep) {}
  AxisTransfer(const Axis &fine, AxisRule rule);

  const Axis &fine() const { return fine_; }
  const Axis &coarse() const { return coarse_; }
  AxisRule rule() const { return rule_; }
  Index stride() const { return rule_ == AxisRule::kKeep ? 1 : 2; }
  // The fine node under a coarse one.
  Index under(Index coarse) const { return stride() * coarse + parity_; }

  // The row of a fine node, which may lie beyond the ends. It is empty there unless the axis is periodic.
  Taps parents(Index fine) const;
  // The column of a coarse node.
  Taps children(Index coarse) const;

  // For the coarse nodes in this range, and the fine ones from under its beginning to under its end, the rule's own
  // weights hold.
  Index regular_begin() const { return regular_begin_; }
  Index regular_end() const { return regular_end_; }

 private:
  Taps parents_inside(Index fine) const;
  Taps periodic_parents(Index fine) const;
  void add_parent(Index coarse, double weight, Taps &taps) const;
  Taps collect_children(Index coarse) const;

  Axis fine_;
  Axis coarse_;
  AxisRule rule_;
  Index parity_ = 0;
  Index regular_begin_ = 0;
  Index regular_end_ = 0;
  std::vector<Taps> children_;  // of the nodes before the regular range, its first, and those after it
};

}  // namespace mlopt
