// What all the vectors and operators of one solver share: memory, threads, the other processes, and the counts.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "linalg/arena.hpp"

namespace mlopt {

using Index = std::int64_t;

constexpr int kMaxLevels = 64;

// Combines values over the processes that share a problem. Every process receives the result.
class Communicator {
 public:
  virtual ~Communicator() = default;
  virtual void sum(std::span<double> values) const = 0;
  virtual void max(std::span<double> values) const = 0;
};

struct LevelCounts {
  Index unknowns = 0;
  Index iterations = 0;
  Index objective_evaluations = 0;
  Index gradient_evaluations = 0;
  Index hessian_evaluations = 0;
  Index hessian_vector_evaluations = 0;
  Index hessian_products = 0;
  Index smoothing_sweeps = 0;
  Index restrictions = 0;
  Index prolongations = 0;
  Index factorizations = 0;
  Index backtracks = 0;
};

struct Counts {
  std::array<LevelCounts, kMaxLevels> levels{};
  double swept_unknowns = 0;       // the sizes of all smoothing sweeps and Hessian products, added up
  double restricted_unknowns = 0;  // the fine sizes of all restrictions, added up
};

struct Workspace {
  Arena arena;
  int threads = 1;
  const Communicator *communicator = nullptr;  // null on one process
  Counts counts;
};

}  // namespace mlopt
