#include "levels/hierarchy.hpp"

namespace mlopt {

Hierarchy::Hierarchy(std::shared_ptr<const Matrix> top, const Coarsening &coarsening) : matrices_{std::move(top)} {
  while (matrices_.back()->space().level() + 1 < kMaxLevels) {
    auto next = coarsening.next(*matrices_.back(), transfers_.empty() ? nullptr : transfers_.back().get());
    if (!next) break;
    matrices_.push_back(next->galerkin(*matrices_.back()));
    transfers_.push_back(std::move(next));
  }
}

Hierarchy::Hierarchy(std::shared_ptr<const Matrix> top, Transfers transfers)
    : matrices_{std::move(top)}, transfers_(std::move(transfers)) {
  for (const auto &next : transfers_) matrices_.push_back(next->galerkin(*matrices_.back()));
}

Hierarchy::Hierarchy(std::shared_ptr<const Matrix> top, std::shared_ptr<const Transfer> transfer, Hierarchy below)
    : Hierarchy(std::move(below)) {
  matrices_.insert(matrices_.begin(), std::move(top));
  transfers_.insert(transfers_.begin(), std::move(transfer));
}

Hierarchy Hierarchy::plus(double weight, const Hierarchy &other) const {
  Hierarchy sum;
  sum.transfers_ = transfers_;
  for (int depth = 0; depth < size(); ++depth)
    sum.matrices_.push_back(matrix(depth).plus(weight, other.matrix(depth)));
  return sum;
}

Hierarchy Hierarchy::from(int depth) const {
  Hierarchy lower;
  lower.matrices_.assign(matrices_.begin() + depth, matrices_.end());
  lower.transfers_.assign(transfers_.begin() + depth, transfers_.end());
  return lower;
}

Vector Hierarchy::prolonged_to_top(int depth, Vector x) const {
  for (int above = depth - 1; above >= 0; --above) x = transfer(above).prolonged(x);
  return x;
}

Vector Hierarchy::restricted_from_top(int depth, Vector x) const {
  for (int above = 0; above < depth; ++above) x = transfer(above).restricted(x);
  return x;
}

}  // namespace mlopt
