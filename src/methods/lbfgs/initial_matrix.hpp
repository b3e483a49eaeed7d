// The matrix H_0 that the BFGS updates start from. The bands B_d = S_d - S_(d+1) split the identity by wavelength,
// and H_0 is the sum of scale_d B_d, where scale_d = s'B_d y / y'B_d y estimates the inverse of the curvature in
// that band. For a second-order operator the scales grow about fourfold a level, which gives the preconditioner of
// Bramble, Pasciak and Xu. For a Hessian near the identity they are equal. With one band H_0 is (s'y / y'y) I.
//
// The scales never fall with depth, so H_0 = scale_0 I + the sum of (scale_d - scale_(d-1)) S_d is positive
// definite whatever the transfers. LocalScales weights each of these terms unknown by unknown.
#pragma once

#include <vector>

#include "methods/lbfgs/local_scales.hpp"

namespace mlopt {

class InitialMatrix {
 public:
  // The identity, in as many bands as there are filters, or in one.
  InitialMatrix(const SmoothingFilters &filters, bool multilevel);

  void reset();
  // Learns from an exact pair, after which y'H_0 y = s'y.
  void update(const SecantPair &exact, const Filtered &s, const Filtered &y);
  // v = H_0 v
  void apply(Vector &v) const;

  const std::vector<double> &scales() const { return scales_; }

 private:
  // s'A y and y'A y for a filter or a band A, over s'y.
  struct Products {
    double curvature = 0;
    double squares = 0;
  };
  int bands() const { return static_cast<int>(scales_.size()); }
  double increment(int depth) const { return scales_[depth] - (depth > 0 ? scales_[depth - 1] : 0); }
  void estimate_scales(const std::vector<Products> &by_filter);

  const SmoothingFilters &filters_;
  std::vector<double> scales_;
  std::vector<Products> sums_;  // of each band over the pairs so far, the older ones faded
  LocalScales local_;
};

}  // namespace mlopt
