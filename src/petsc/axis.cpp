#include "petsc/axis.hpp"

namespace mlopt::petsc {
namespace {

void add_parent(Index node, double weight, std::vector<Parent> &parents) {
  if (weight == 0) return;
  for (Parent &known : parents) {
    if (known.node != node) continue;
    known.weight += weight;
    return;
  }
  parents.push_back({node, weight});
}

}  // namespace

Axis::Range Axis::range_around(Index node) const {
  return range(std::upper_bound(starts_.begin(), starts_.end(), node) - starts_.begin() - 1);
}

// An odd interval out stays alone if it is long, and otherwise joins the two before it.
Index Axis::coarse_intervals() const {
  if (intervals() <= 1) return periodic_ ? 1 : 0;
  return (intervals() + (last_interval_ >= 1 ? 1 : 0)) / 2;
}

double Axis::position(Index node) const {
  return node < intervals() ? static_cast<double>(node) : static_cast<double>(node - 1) + last_interval_;
}

Axis Axis::coarsened() const {
  const Index count = coarse_intervals();
  Axis coarse = *this;
  for (Index &start : coarse.starts_) start = start > intervals() ? count + 1 : std::min((start + 1) / 2, count);
  coarse.last_interval_ = (position(intervals()) - 2 * static_cast<double>(count - 1)) / 2;
  return coarse;
}

void Axis::add_linear_parents(Index node, double weight, std::vector<Parent> &parents) const {
  const Index count = coarse_intervals();
  if (intervals() <= 1) return add_parent(0, weight, parents);
  const Index left = std::min(node / 2, count - 1);
  const double right_position = position(left + 1 < count ? 2 * left + 2 : intervals());
  const double share = (position(node) - position(2 * left)) / (right_position - position(2 * left));
  add_parent(left, weight * (1 - share), parents);
  add_parent(periodic_ ? (left + 1) % count : left + 1, weight * share, parents);
}

std::vector<Parent> Axis::parents(Index node, Interpolation order) const {
  std::vector<Parent> found;
  const bool at_end = !periodic_ && (node == 0 || node == intervals());
  if (order == Interpolation::kLinear || at_end) {
    add_linear_parents(node, 1, found);
    return found;
  }
  // Linear interpolation, then the average (1 2 1)/4, weighted so that it keeps straight lines.
  const double before = node > 0 ? position(node) - position(node - 1) : last_interval_;
  const double after = position(node + 1) - position(node);
  add_linear_parents((node + nodes() - 1) % nodes(), after / (before + after) / 2, found);
  add_linear_parents(node, 0.5, found);
  add_linear_parents((node + 1) % nodes(), before / (before + after) / 2, found);
  return found;
}

}  // namespace mlopt::petsc
