// The unknowns of one level: which of them this process holds, and the loops and reductions over them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "linalg/parallel.hpp"

namespace mlopt {

constexpr double kInfinity = std::numeric_limits<double>::infinity();
constexpr double kEpsilon = std::numeric_limits<double>::epsilon();
constexpr double kNotANumber = std::numeric_limits<double>::quiet_NaN();

// The largest of some values and the lowest global index that has it, or -1 if all are -infinity or NaN.
struct Peak {
  double value = -kInfinity;
  Index index = -1;
};

class Space {
 public:
  Space() = default;
  Space(Workspace &workspace, int level, Index size) : Space(workspace, level, size, size, 0) {}
  // This process holds the entries [first, first + size) of global_size.
  Space(Workspace &workspace, int level, Index size, Index global_size, Index first)
      : workspace_(&workspace), level_(level), size_(size), global_size_(global_size), first_(first) {}

  Workspace &workspace() const { return *workspace_; }
  Arena &arena() const { return workspace_->arena; }
  int level() const { return level_; }
  Index size() const { return size_; }
  Index global_size() const { return global_size_; }
  Index first() const { return first_; }
  LevelCounts &counts() const;

  // Calls body(begin, end) on the local ranges, in parallel.
  template <class Body>
  void for_ranges(const Body &body) const {
    for_numbered_ranges([&](Index /*range*/, Index begin, Index end) { body(begin, end); });
  }
  template <class Body>
  void for_each(const Body &body) const {
    for_ranges([&](Index begin, Index end) {
      for (Index i = begin; i < end; ++i) body(i);
    });
  }

  // Add up, or take the largest of, body(begin, end) over all ranges and processes, in a fixed order.
  template <class Body>
  double sum_ranges(const Body &body) const {
    return global_sum(fold(0.0, body, [](double a, double b) { return a + b; }));
  }
  template <class Body>
  double max_ranges(const Body &body) const {
    return global_max(fold(-kInfinity, body, [](double a, double b) { return std::max(a, b); }));
  }

  // The same for term(i) over the local indices.
  template <class Term>
  double sum(const Term &term) const {
    return sum_ranges([&](Index begin, Index end) {
      double total = 0;
      for (Index i = begin; i < end; ++i) total += term(i);
      return total;
    });
  }
  template <class Term>
  Peak peak(const Term &term) const {
    const auto higher = [](Peak a, Peak b) { return b.value > a.value ? b : a; };
    const auto in_range = [&](Index begin, Index end) {
      Peak best;
      for (Index i = begin; i < end; ++i) best = higher(best, {term(i), first_ + i});
      return best;
    };
    return global_peak(fold(Peak{}, in_range, higher));
  }

  // Agree on a value across processes, as any branch on something local must.
  double global_sum(double local) const;
  double global_max(double local) const;
  bool on_any_process(bool local) const { return global_max(local ? 1 : 0) > 0; }

 private:
  static constexpr Index kMaxRanges = 256;
  static constexpr Index kShortestRange = 4096;

  Index range_length() const { return std::max(kShortestRange, (size_ / kMaxRanges / 64 + 1) * 64); }
  Index range_count() const { return (size_ + range_length() - 1) / range_length(); }
  Peak global_peak(Peak local) const;

  template <class Body>
  void for_numbered_ranges(const Body &body) const {
    const Index length = range_length();
    parallel_for(*workspace_, range_count(), size_,
                 [&](Index range) { body(range, range * length, std::min(size_, (range + 1) * length)); });
  }
  template <class Value, class Body, class Join>
  Value fold(Value result, const Body &body, const Join &join) const {
    std::array<Value, kMaxRanges> parts;
    for_numbered_ranges([&](Index range, Index begin, Index end) { parts[range] = body(begin, end); });
    for (Index range = 0, count = range_count(); range < count; ++range) result = join(result, parts[range]);
    return result;
  }

  Workspace *workspace_ = nullptr;
  int level_ = 0;
  Index size_ = 0;
  Index global_size_ = 0;
  Index first_ = 0;
};

}  // namespace mlopt
