// Seeded random sparse matrices, and the dense arithmetic that checks what is computed from them.
#pragma once

#include <cmath>
#include <cstdint>

#include "support/matrices.hpp"

namespace mlopt::test {

// A linear congruential generator, so that a seed means the same on every platform.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : state_(seed) {}

  Index below(Index limit) {
    state_ = state_ * 6364136223846793005U + 1442695040888963407U;
    return static_cast<Index>((state_ >> 33) % limit);
  }
  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(below(1 << 30)) / (1 << 30);
  }

 private:
  std::uint64_t state_;
};

inline Csr random_csr(Dice &dice, Index rows, Index columns, Index entries) {
  std::vector<Triplet> triplets(entries);
  for (Triplet &t : triplets) t = {dice.below(rows), dice.below(columns), dice.between(-1, 1)};
  return csr_from_triplets(rows, columns, std::move(triplets));
}

// Adds the Hessian of stiffness (x_i - x_j)^2 / 2.
inline void add_spring(std::vector<Triplet> &triplets, Index i, Index j, double stiffness) {
  triplets.insert(triplets.end(), {{i, i, stiffness}, {j, j, stiffness}, {i, j, -stiffness}, {j, i, -stiffness}});
}

// Springs between unknowns at most `reach` apart, with stiffnesses from `softest` to 1. Some rows stay empty.
inline std::vector<Triplet> random_springs(Dice &dice, Index n, Index count, Index reach, double softest) {
  std::vector<Triplet> triplets;
  for (Index spring = 0; spring < count; ++spring) {
    const Index i = dice.below(n);
    const Index j = std::min(n - 1, i + 1 + dice.below(reach));
    if (i != j) add_spring(triplets, i, j, dice.between(softest, 1));
  }
  return triplets;
}

inline Dense dense_transpose(const Dense &a) {
  Dense result(a[0].size(), std::vector<double>(a.size()));
  for (std::size_t i = 0; i < a.size(); ++i)
    for (std::size_t j = 0; j < a[0].size(); ++j) result[j][i] = a[i][j];
  return result;
}

inline Dense dense_product(const Dense &a, const Dense &b) {
  Dense result(a.size(), std::vector<double>(b[0].size()));
  for (std::size_t i = 0; i < a.size(); ++i)
    for (std::size_t k = 0; k < b.size(); ++k)
      for (std::size_t j = 0; j < b[0].size(); ++j) result[i][j] += a[i][k] * b[k][j];
  return result;
}

// The largest difference between entries, or infinity if one is NaN.
inline double dense_distance(const Dense &a, const Dense &b) {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < a[i].size(); ++j) {
      const double difference = std::abs(a[i][j] - b.at(i).at(j));
      largest = std::max(largest, std::isnan(difference) ? kInfinity : difference);
    }
  }
  return largest;
}

}  // namespace mlopt::test
