// Successive BFGS updates H <- (I - s y'/s'y) H (I - y s'/s'y) + s s'/s'y, as their share of the two-loop
// recursion. A pair is stored on its own level. The products between the pairs of a block are known, so a whole
// block costs one restriction and one prolongation in each loop.
#pragma once

#include <vector>

#include "methods/lbfgs/smoothing_filters.hpp"

namespace mlopt {

// Stands for the pair (Q s, Q y) on the top level, where Q prolongs from this depth.
struct SecantPair {
  int depth = 0;
  Vector s;
  Vector y;
  // s_j'y on the top level for each earlier pair j of the block, and last for this pair itself, which is positive.
  std::vector<double> products;

  double curvature() const { return products.back(); }
};

class SecantBlock {
 public:
  // In the order of the updates: either one exact pair, or smoothed pairs of different depths.
  explicit SecantBlock(std::vector<SecantPair> pairs) : pairs_(std::move(pairs)) {}

  int size() const { return static_cast<int>(pairs_.size()); }
  const std::vector<SecantPair> &pairs() const { return pairs_; }
  bool smoothed() const { return pairs_.front().depth > 0; }
  void drop_first();

  // Takes the multiples of each y out of v, the last pair first, and returns them.
  std::vector<double> first_loop(const SmoothingFilters &filters, Vector &v) const;
  // Adds the multiples of each s to v, given what first_loop returned.
  void second_loop(const SmoothingFilters &filters, const std::vector<double> &multiples, Vector &v) const;

 private:
  using Side = Vector SecantPair::*;
  int deepest() const;
  std::vector<double> dots(const SmoothingFilters &filters, Side side, const Vector &v) const;
  void add(const SmoothingFilters &filters, Side side, double sign, const std::vector<double> &factors,
           Vector &v) const;

  std::vector<SecantPair> pairs_;
};

}  // namespace mlopt
