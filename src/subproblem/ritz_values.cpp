#include "subproblem/ritz_values.hpp"

#include <cmath>

namespace mlopt {

void RitzValues::add_iteration(double length, double conjugacy) {
  constexpr int kLargestOrder = 2000;
  if (lanczos_.size() == kLargestOrder) return;
  if (lanczos_.size() > 0) lanczos_.off_diagonal.back() = std::sqrt(conjugacy) / last_length_;
  lanczos_.diagonal.push_back(1 / length + conjugacy / last_length_);
  lanczos_.off_diagonal.push_back(0);
  last_length_ = length;
  if (lanczos_.size() < next_update_) return;
  next_update_ = lanczos_.size() + lanczos_.size() / 8;  // an update is quadratic in the order

  const SmallVector values = eigenvalues(lanczos_);
  if (values.empty()) return;
  smallest_ = values.front();
  largest_ = values.back();
}

}  // namespace mlopt
