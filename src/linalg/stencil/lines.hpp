// A grid seen as lines of scalars, which is how every grid kernel works through it.
#pragma once

#include <compare>
#include <tuple>

#include "linalg/grid.hpp"
#include "linalg/space.hpp"

namespace mlopt {

// The way from an unknown to another: across lines, and then along the line, in unknowns rather than nodes. Along a
// periodic axis it wraps, and is shorter than the axis.
struct LineOffset {
  int dk = 0;
  int dj = 0;
  int shift = 0;

  auto operator<=>(const LineOffset &other) const {
    return std::tie(dk, dj, shift) <=> std::tie(other.dk, other.dj, other.shift);
  }
  bool operator==(const LineOffset &other) const = default;
  LineOffset operator-() const { return {-dk, -dj, -shift}; }
  bool is_forward() const { return std::is_gt(*this <=> LineOffset{}); }
  bool in_line() const { return dk == 0 && dj == 0; }
};

// An index that is less than one length outside [0, length), brought inside if the axis wraps, or else -1.
inline Index wrapped(Index index, Index length, bool periodic) {
  if (index >= 0 && index < length) return index;
  return !periodic ? -1 : index < 0 ? index + length : index - length;
}

inline Index modulo(Index index, Index length) {
  return index >= 0 && index < length ? index : (index % length + length) % length;
}

struct Line {
  Index j = 0;
  Index k = 0;
  Index number = 0;  // -1 outside the grid

  bool exists() const { return number >= 0; }
};

inline Line line_at(const Grid &grid, Index j, Index k) {
  return {j, k, j < 0 || k < 0 ? -1 : j + grid.shape[1] * k};
}

inline Line line_beside(const Grid &grid, const Line &line, int dj, int dk) {
  return line_at(grid, wrapped(line.j + dj, grid.shape[1], grid.periodic(1)),
                 wrapped(line.k + dk, grid.shape[2], grid.periodic(2)));
}

// Calls body(begin, count, neighbour) for the one or two runs of positions in a line whose position + shift exists.
template <class Body>
void for_shifted_runs(Index length, Index shift, bool periodic, const Body &body) {
  const Index reach = std::abs(shift);
  if (reach >= length) return;
  body(shift < 0 ? reach : 0, length - reach, shift < 0 ? 0 : reach);
  if (periodic && reach > 0) body(shift < 0 ? 0 : length - reach, reach, shift < 0 ? length - reach : 0);
}

// Room for each thread of a loop, in whole cache lines.
class Scratch {
 public:
  Scratch(Workspace &workspace, Index tasks, Index doubles)
      : stride_((doubles + 15) / 8 * 8),
        values_(stride_ * std::min<Index>(workspace.threads, tasks), workspace.arena) {}
  double *of(int thread) { return values_.data() + stride_ * thread; }

 private:
  Index stride_;
  Array<double> values_;
};

constexpr Index kMaxLineGroups = 256;

// Calls body(line, scratch) for every line, in parallel, with `doubles` of scratch. Returns the sum of the results,
// if there are any. `entries` is as for parallel_for.
template <class Body>
double for_lines(const Space &space, const Grid &grid, Index entries, Index doubles, const Body &body) {
  const Index lines = grid.lines();
  const Index groups = std::min(lines, kMaxLineGroups);
  Scratch scratch(space.workspace(), groups, doubles);
  std::array<double, kMaxLineGroups> sums;
  parallel_for(space.workspace(), groups, entries, [&](Index group, int thread) {
    double sum = 0;
    const Index first = lines * group / groups;
    Line line{first % grid.shape[1], first / grid.shape[1], first};
    for (const Index end = lines * (group + 1) / groups; line.number < end; ++line.number) {
      if constexpr (std::is_void_v<std::invoke_result_t<Body, Line, double *>>) {
        body(line, scratch.of(thread));
      } else {
        sum += body(line, scratch.of(thread));
      }
      if (++line.j == grid.shape[1]) line.j = 0, ++line.k;
    }
    sums[group] = sum;
  });
  double total = 0;
  for (Index group = 0; group < groups; ++group) total += sums[group];
  return total;
}

}  // namespace mlopt
