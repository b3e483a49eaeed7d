// A multigrid cycle that keeps its transfers from one matrix to the next while they work. When told that it
// converges slowly it chooses them anew, then tries each other rule of coarsening, and settles on the best.
#pragma once

#include <optional>
#include <string_view>

#include "levels/levels.hpp"
#include "smoothers/multigrid_cycle.hpp"

namespace mlopt {

class AdaptiveCycle {
 public:
  // It begins with the rule of this name, if there is one.
  AdaptiveCycle(const Levels &levels, int level, HierarchySettings settings, std::string_view first_rule)
      : levels_(levels), level_(level), settings_(settings), first_rule_(first_rule) {}

  // New transfers are chosen for `whole`, of which `matrix` may be the part on some of the unknowns.
  void build(const std::shared_ptr<const Matrix> &matrix, const std::shared_ptr<const Matrix> &whole,
             double relative_error);
  Hierarchy hierarchy_of(const std::shared_ptr<const Matrix> &whole);
  void release();
  // The same, but the next build keeps the coarse matrices, for a top that has hardly changed.
  void release_top();
  // The Hessian is to change so much that cheap transfers should be chosen anew.
  void expect_great_change();
  // Whether the coarse matrices are the Galerkin products of the top.
  bool is_galerkin() const { return is_galerkin_; }
  // Null until it is built.
  const MultigridCycle *cycle() const { return cycle_.get(); }
  // The matrices that follow come from a new Hessian.
  void note_new_hessian() { transfers_are_old_ = true; }
  // The rule that a finer level should begin with, or nothing if the first did well.
  std::string_view advice() const { return changed_rule_ ? rule_name() : std::string_view(first_rule_); }
  std::string_view rule_name() const { return rules_.empty() ? "none" : rules_[rule_]->name(); }

  // Whether conjugate gradients that gained only so many digits should stop and call change().
  bool is_slow(int iterations, double digits) const;
  // Releases the cycle. The next build uses other transfers.
  void change(int iterations, double digits);

 private:
  void list_rules(const Matrix &whole);

  const Levels &levels_;
  int level_;
  HierarchySettings settings_;
  std::string first_rule_;
  Coarsenings rules_;
  std::vector<double> iterations_per_digit_;  // of each rule when it was given up; infinite if it was not tried
  std::size_t rule_ = 0;
  bool changed_rule_ = false;
  bool settled_ = false;
  std::optional<Transfers> transfers_;
  bool transfers_are_old_ = false;
  std::optional<Hierarchy> kept_levels_;
  bool is_galerkin_ = false;
  std::unique_ptr<MultigridCycle> cycle_;
};

}  // namespace mlopt
