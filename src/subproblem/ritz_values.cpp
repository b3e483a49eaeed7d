#include "subproblem/ritz_values.hpp"

#include <cmath>

extern "C" void dsterf_(const int *n, double *diagonal, double *off_diagonal, int *info);

namespace mlopt {

void RitzValues::add_iteration(double length, double conjugacy) {
  constexpr std::size_t kLargestOrder = 2000;
  if (diagonal_.size() == kLargestOrder) return;
  if (!diagonal_.empty()) off_diagonal_.push_back(std::sqrt(conjugacy) / last_length_);
  diagonal_.push_back(1 / length + conjugacy / last_length_);
  last_length_ = length;
  if (diagonal_.size() < next_update_) return;
  next_update_ = diagonal_.size() + diagonal_.size() / 8;  // an update is quadratic in the order

  std::vector<double> values = diagonal_;
  std::vector<double> work = off_diagonal_;
  work.push_back(0);
  const int order = static_cast<int>(values.size());
  int info = 0;
  dsterf_(&order, values.data(), work.data(), &info);
  if (info != 0) return;
  smallest_ = values.front();
  largest_ = values.back();
}

}  // namespace mlopt
