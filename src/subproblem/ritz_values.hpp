// The extreme eigenvalues of the Lanczos matrix that conjugate gradients build implicitly. With step lengths a_k
// and conjugacy factors b_k, its diagonal is 1/a_k + b_k/a_(k-1) and its off-diagonal sqrt(b_k)/a_(k-1).
#pragma once

#include "linalg/lapack.hpp"

namespace mlopt {

class RitzValues {
 public:
  void add_iteration(double length, double conjugacy);
  double smallest() const { return smallest_; }
  double largest() const { return largest_; }

 private:
  Tridiagonal lanczos_;
  double last_length_ = 1;
  double smallest_ = 0;
  double largest_ = 0;
  int next_update_ = 0;
};

}  // namespace mlopt
