#include "linalg/space.hpp"

namespace mlopt {

LevelCounts &Space::counts() const {
  LevelCounts &counts = workspace_->counts.levels[std::min(level_, kMaxLevels - 1)];
  counts.unknowns = global_size_;
  return counts;
}

double Space::global_sum(double local) const {
  if (workspace_->communicator != nullptr) workspace_->communicator->sum({&local, 1});
  return local;
}

double Space::global_max(double local) const {
  if (workspace_->communicator != nullptr) workspace_->communicator->max({&local, 1});
  return local;
}

Peak Space::global_peak(Peak local) const {
  if (workspace_->communicator == nullptr) return local;
  const double value = global_max(local.value);
  if (value == -kInfinity) return {};
  const double negated_index = global_max(local.value == value ? -static_cast<double>(local.index) : -kInfinity);
  return {value, static_cast<Index>(-negated_index)};
}

}  // namespace mlopt
