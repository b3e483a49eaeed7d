// One axis of a distributed grid, and its coarsening.
//
// A DMDA does not say what holds at its sides, so the coarse axis keeps both end nodes, and every other node
// between them. The coarse space then suits a fixed, a free and an eliminated boundary alike. All intervals are
// equal but the last, which stays between 1/2 and 3/2 of the others. A coarse node belongs to the owner of the fine
// node under it, and so a process may own nothing.
#pragma once

#include <vector>

#include "levels/levels.hpp"

namespace mlopt::petsc {

struct Parent {
  Index node;
  double weight;
};

class Axis {
 public:
  // Process p along the axis owns the nodes [starts[p], starts[p + 1]), and this one is `process`.
  Axis(std::vector<Index> starts, int process, bool periodic)
      : starts_(std::move(starts)), process_(process), periodic_(periodic) {}

  struct Range {
    Index first;
    Index count;
  };
  Index nodes() const { return starts_.back(); }
  Range own() const { return range(process_); }
  Range range_around(Index node) const;

  Axis coarsened() const;
  // The nodes of coarsened() from which a node is interpolated. Cubic means the B-spline (1 4 6 4 1)/8.
  std::vector<Parent> parents(Index node, Interpolation order) const;

 private:
  Range range(Index process) const { return {starts_[process], starts_[process + 1] - starts_[process]}; }
  Index intervals() const { return periodic_ ? nodes() : nodes() - 1; }
  Index coarse_intervals() const;
  double position(Index node) const;
  void add_linear_parents(Index node, double weight, std::vector<Parent> &parents) const;

  std::vector<Index> starts_;
  int process_;
  bool periodic_;
  double last_interval_ = 1;
};

}  // namespace mlopt::petsc
