// The filters S_d = Q_d W_d Q_d', which keep the part of a vector that the level at depth d can represent. Q_d is
// the prolongation from that level to the top, and W_d the inverse of its lumped mass, so that W_d Q_d' is full
// weighting. S_0 = I, and I >= S_1 >= S_2 >= ... >= 0 if no prolongation has a negative weight.
#pragma once

#include <vector>

#include "levels/levels.hpp"

namespace mlopt {

// One vector, or none, for each depth.
using Pyramid = std::vector<Vector>;

// A vector v as the levels below the top see it. Depth 0 is left empty.
struct Filtered {
  Pyramid moments;   // Q_d' v
  Pyramid averages;  // W_d Q_d' v, which Q_d turns into S_d v
};

class SmoothingFilters {
 public:
  // Uses at most `count` levels, from `top` down. The mass matrices Q_d'Q_d, if the levels can make them, spare
  // moments_of_prolonged its visit to the top.
  SmoothingFilters(const Levels &levels, int top, int count, bool with_mass_matrices);

  int count() const { return static_cast<int>(transfers_.size()) + 1; }
  // Between this depth and the next.
  const Transfer &transfer(int depth) const { return *transfers_[depth]; }
  // W_d, for d > 0.
  const Vector &weights(int depth) const { return weights_[depth]; }

  // Q_d' v for 0 < d <= deepest.
  Pyramid moments(const Vector &v, int deepest) const;
  Filtered filtered(const Vector &v) const;
  // v += the sum of Q_d parts[d] over d > 0.
  void add_prolonged(Pyramid parts, Vector &v) const;
  // The moments of Q_depth coarse, from that depth to the last. The others are left empty.
  Pyramid moments_of_prolonged(int depth, const Vector &coarse) const;

 private:
  std::vector<std::shared_ptr<const Transfer>> transfers_;
  Pyramid weights_;
  std::vector<std::unique_ptr<Matrix>> mass_matrices_;  // by depth, or none
};

}  // namespace mlopt
