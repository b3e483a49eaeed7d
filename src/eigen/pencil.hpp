// A Hessian H with the Euclidean norm, and their Galerkin images Q'HQ and M = Q'Q on the coarser levels. The
// smallest eigenvalue of a coarse pair is no less than that of H. With no entries or no coarsening there is only
// depth 0.
#pragma once

#include <optional>

#include "eigen/eigenpair.hpp"
#include "levels/levels.hpp"
#include "objective/objective.hpp"
#include "smoothers/multigrid_cycle.hpp"

namespace mlopt {

// The rules of the levels, if H has entries. With `may_factorize` and a moderate size, the last resort is to
// factorize H itself.
Coarsenings coarsening_rules(const Levels &levels, int level, const Hessian &hessian,
                             const HierarchySettings &settings, bool may_factorize);

class Pencil {
 public:
  // Coarsens by the first rule, if there is one. Fails with MLOPT_ERROR_NOT_FINITE if H is not finite.
  explicit Pencil(Hessian hessian, Coarsenings rules = {}, int sweeps = 1);

  bool has_hierarchy() const { return hierarchy_ != nullptr; }
  const Hierarchy &hierarchy() const { return *hierarchy_; }
  int depths() const { return hierarchy_ ? hierarchy_->size() : 1; }
  const Operator &hessian(int depth) const { return depth == 0 ? *hessian_.product : hierarchy_->matrix(depth); }
  // Null, for the identity, at depth 0.
  const Matrix *norm(int depth) const { return depth == 0 ? nullptr : &norms().matrix(depth); }
  // Whether the hierarchy's matrix at this depth is hessian(depth) itself.
  bool has_exact_entries(int depth) const { return depth > 0 || hessian_.entries_are_exact(); }
  std::string_view coarsening_name() const { return rule_ < rules_.size() ? rules_[rule_]->name() : "none"; }

  // A V-cycle on H + shift M from this depth down, or null without a hierarchy.
  std::unique_ptr<MultigridCycle> cycle(int depth, double shift) const;

  // After this many iterations a caller should move to the next rule. With none left it is the largest int.
  int patience() const;
  // The rule is applied to H + shift I, and replaces everything below depth 0.
  void use_next_rule(double shift);

  // No eigenvalue is below this, to rounding. It is -infinity without exact entries.
  double proved_lowest() const { return proved_lowest_; }
  // About the largest magnitude of an eigenvalue.
  double magnitude() const { return magnitude_; }
  // The rounding error of H x, for a vector of depth 0 and unit length.
  double noise(const Vector &x) const;
  double least_noise() const;

 private:
  void coarsen(double shift);
  const Hierarchy &norms() const;

  Hessian hessian_;
  Coarsenings rules_;
  std::size_t rule_ = 0;
  int sweeps_;
  std::unique_ptr<Hierarchy> hierarchy_;
  mutable std::optional<Hierarchy> norms_;  // built when first needed
  Vector row_sums_;                         // only of exact entries
  double proved_lowest_ = -kInfinity;
  double magnitude_ = 0;
};

// Normalizes a vector of depth 0, and computes the pair's figures from a product.
void measure_pair(const Pencil &pencil, Eigenpair &pair);

}  // namespace mlopt
