// Unknown i depends strongly on j if -a_ij is a good share of the row's largest such value. Smooth error has
// (A e)_i near 0. In that equation a weak neighbour's error is replaced by e_i, and that of a strong fine neighbour
// k by its weighted mean over i and over k's strong coarse neighbours. Solving for e_i gives the weights.
#include "levels/algebraic/classical.hpp"

#include <array>

#include "levels/algebraic/row_kinds.hpp"
#include "linalg/csr_builder.hpp"

namespace mlopt {
namespace {

constexpr double kStrongShare = 0.25;
constexpr double kSmallestWeightShare = 0.3;
constexpr int kMostWeights = 4;

// A role is one of these, or the index of a coarse unknown.
constexpr Column kFine = -1;
constexpr Column kUndecided = -2;
constexpr Column kSmoothed = -3;
constexpr Column kDense = -4;

class ClassicalCoarsening {
 public:
  ClassicalCoarsening(Workspace &workspace, const Csr &a)
      : workspace_(workspace),
        a_(a),
        thresholds_(a.row_count, workspace.arena),
        roles_(a.row_count, workspace.arena) {}

  Csr prolongation() {
    find_thresholds();
    const Index coarse_count = split();
    return build_csr(workspace_, a_.row_count, coarse_count, [&](Index i, RowSum &row) {
      if (roles_[i] >= 0) row.add(roles_[i], 1);
      if (roles_[i] == kFine) interpolate(i, row);
    });
  }

 private:
  bool is_strong(Index i, Index k) const { return a_.values[k] <= thresholds_[i] && a_.columns[k] != i; }

  void find_thresholds() {
    const Index longest = longest_sparse_row(a_);
    for_rows(workspace_, a_, [&](Index i) {
      double diagonal = 0;
      double least = 0;
      double sum = 0;
      for (const Index k : entries_in(a_, i)) {
        const bool centre = a_.columns[k] == i;
        const double coupling = centre ? 0 : std::min(a_.values[k], 0.0);
        diagonal = centre ? a_.values[k] : diagonal;
        least = std::min(least, coupling);
        sum -= coupling;
      }
      const bool coupled = least < 0 && sum > kNegligibleCoupling * diagonal;
      roles_[i] = row_length(a_, i) > longest ? kDense : coupled ? kUndecided : kSmoothed;
      thresholds_[i] = roles_[i] == kUndecided ? kStrongShare * least : -kInfinity;
    });
  }

  // One greedy pass. An unknown that depends on no coarse one becomes coarse, unless it depends on one that does
  // not depend on it, as next to a stiff inclusion. That one then serves better.
  Index split() {
    constexpr Column kChosen = 0;
    for (Index i = 0; i < a_.row_count; ++i) {
      if (roles_[i] != kUndecided) continue;
      bool served = false;
      for (const Index k : entries_in(a_, i))
        served |= (a_.values[k] <= thresholds_[i]) & (roles_[a_.columns[k]] == kChosen);
      roles_[i] = kFine;
      if (served) continue;
      Index strongest = a_.row_start[i];
      for (const Index k : entries_in(a_, i))
        if (a_.values[k] < a_.values[strongest]) strongest = k;
      const Index j = a_.columns[strongest];
      roles_[roles_[j] == kUndecided && a_.values[strongest] > thresholds_[j] ? j : i] = kChosen;
    }
    Column count = 0;
    for (Column &role : roles_) role = role == kChosen || role == kDense ? count++ : role;
    return count;
  }

  void interpolate(Index i, RowSum &row) const {
    double diagonal = 0;
    double row_sum = 0;
    for (const Index k : entries_in(a_, i)) {
      const Index j = a_.columns[k];
      const double coupling = a_.values[k];
      row_sum += coupling;
      if (!is_strong(i, k)) {
        diagonal += coupling;
      } else if (roles_[j] >= 0) {
        row.add(roles_[j], -coupling);
      } else if (roles_[j] == kFine) {
        diagonal += coupling * distribute(j, coupling, row);
      }
    }
    // A negative row sum, as in an indefinite matrix, would make the weights add up to more than one.
    truncate(diagonal - std::min(row_sum, 0.0), row);
  }

  // Spreads a coupling to fine unknown j over j's strong coarse neighbours, and returns the share that comes back.
  double distribute(Index j, double coupling, RowSum &row) const {
    constexpr int kBatch = 64;
    std::array<Index, kBatch> found;
    int count = 0;
    for (const Index k : entries_in(a_, j)) {
      found[count] = k;
      count += (a_.values[k] <= thresholds_[j]) & (roles_[a_.columns[k]] >= 0) & (count < kBatch - 1);
    }
    double total = coupling;
    for (int m = 0; m < count; ++m) total += a_.values[found[m]];
    const double share = coupling / total;
    for (int m = 0; m < count; ++m) row.add(roles_[a_.columns[found[m]]], -share * a_.values[found[m]]);
    return share;
  }

  // Keeps the largest weights, and their sum.
  static void truncate(double diagonal, RowSum &row) {
    std::array<double, kMostWeights> largest{};
    double sum = 0;
    row.for_each([&](Column /*column*/, double weight) {
      sum += weight;
      for (int m = 0; m < kMostWeights; ++m) {
        const double higher = std::max(largest[m], weight);
        weight = std::min(largest[m], weight);
        largest[m] = higher;
      }
    });
    const double least = (1 - 1e-6) * std::max(kSmallestWeightShare * largest[0], largest[kMostWeights - 1]);
    double kept = 0;
    row.filter([&](Column /*column*/, double weight) {
      kept += weight >= least ? weight : 0;
      return weight >= least;
    });
    row.scale(sum / std::max(diagonal, sum) / kept);
  }

  Workspace &workspace_;
  const Csr &a_;
  Array<double> thresholds_;  // the entries at or below these are strong
  Array<Column> roles_;
};

}  // namespace

Csr classical_prolongation(Workspace &workspace, const Csr &a) {
  return ClassicalCoarsening(workspace, a).prolongation();
}

}  // namespace mlopt
