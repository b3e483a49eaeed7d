// A matrix and its Galerkin images A_(d+1) = P_d' A_d P_d. Depth 0 is the matrix itself.
#pragma once

#include <memory>
#include <vector>

#include "levels/transfer.hpp"

namespace mlopt {

using Transfers = std::vector<std::shared_ptr<const Transfer>>;

class Hierarchy {
 public:
  // Chooses the transfers by a rule.
  Hierarchy(std::shared_ptr<const Matrix> top, const Coarsening &coarsening);
  // Takes the transfers as given, such as those of an earlier hierarchy. With none it has one level.
  Hierarchy(std::shared_ptr<const Matrix> top, Transfers transfers);

  // Puts a new top on the levels of a matrix much like it.
  Hierarchy(std::shared_ptr<const Matrix> top, std::shared_ptr<const Transfer> transfer, Hierarchy below);

  int size() const { return static_cast<int>(matrices_.size()); }
  const Matrix &matrix(int depth) const { return *matrices_[depth]; }
  const std::shared_ptr<const Matrix> &shared_matrix(int depth) const { return matrices_[depth]; }
  // Between this depth and the next.
  const Transfer &transfer(int depth) const { return *transfers_[depth]; }
  const Transfers &transfers() const { return transfers_; }

  // The matrices Q'Q, for the prolongation Q to the top, which give each level the top's Euclidean norm.
  Hierarchy level_norms() const { return {matrices_.front()->identity(), transfers_}; }
  // A_d + weight B_d on every level, for a hierarchy B on the same transfers.
  Hierarchy plus(double weight, const Hierarchy &other) const;
  // The levels from this depth down.
  Hierarchy from(int depth) const;
  Vector prolonged_to_top(int depth, Vector x) const;
  Vector restricted_from_top(int depth, Vector x) const;

 private:
  Hierarchy() = default;

  std::vector<std::shared_ptr<const Matrix>> matrices_;
  Transfers transfers_;
};

}  // namespace mlopt
