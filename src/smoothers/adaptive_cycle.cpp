#include "smoothers/adaptive_cycle.hpp"

namespace mlopt {
namespace {

// A good cycle gains a digit in an iteration or two.
constexpr int kFreeIterations = 6;
constexpr double kSlowIterationsPerDigit = 3;

}  // namespace

void AdaptiveCycle::list_rules(const Matrix &whole) {
  rules_ = allowed_coarsenings(levels_, level_, whole, settings_);
  iterations_per_digit_.assign(rules_.size(), kInfinity);
  rule_ = 0;
  for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
    if (rules_[rule]->name() == first_rule_) rule_ = rule;
  }
}

Hierarchy AdaptiveCycle::hierarchy_of(const std::shared_ptr<const Matrix> &whole) {
  if (transfers_) return {whole, *transfers_};
  if (rules_.empty()) list_rules(*whole);
  Hierarchy hierarchy = rules_.empty() ? Hierarchy(whole, Transfers{}) : Hierarchy(whole, *rules_[rule_]);
  transfers_ = hierarchy.transfers();
  transfers_are_old_ = false;
  return hierarchy;
}

void AdaptiveCycle::build(const std::shared_ptr<const Matrix> &matrix, const std::shared_ptr<const Matrix> &whole,
                          double relative_error) {
  std::optional<Hierarchy> kept = std::move(kept_levels_);
  release();
  is_galerkin_ = !kept;
  if (!transfers_ && matrix != whole) hierarchy_of(whole);
  cycle_ = std::make_unique<MultigridCycle>(
      kept ? Hierarchy(matrix, transfers_->front(), std::move(*kept)) : hierarchy_of(matrix), 1, relative_error);
}

void AdaptiveCycle::release() {
  cycle_.reset();
  kept_levels_.reset();
}

void AdaptiveCycle::release_top() {
  if (cycle_ && cycle_->hierarchy().size() > 1) kept_levels_ = cycle_->hierarchy().from(1);
  cycle_.reset();
}

void AdaptiveCycle::expect_great_change() {
  release();
  if (changed_rule_ || rule_name() == kAlgebraicRule || rule_name() == kGivenRule) return;
  transfers_.reset();
  rules_.clear();
}

bool AdaptiveCycle::is_slow(int iterations, double digits) const {
  if (!cycle_ || cycle_->hierarchy().size() == 1) return false;
  if (!transfers_are_old_ && (settled_ || rules_.size() == 1)) return false;
  const double bearable = settled_ ? 1.5 * iterations_per_digit_[rule_] : kSlowIterationsPerDigit;
  return iterations >= kFreeIterations + bearable * digits;
}

void AdaptiveCycle::change(int iterations, double digits) {
  release();
  transfers_.reset();
  if (transfers_are_old_) return;
  changed_rule_ = true;
  iterations_per_digit_[rule_] = iterations / std::max(digits, 0.1);
  if (rule_ + 1 < rules_.size()) {
    ++rule_;
    return;
  }
  // A later rule costs more, so it must be clearly better.
  for (std::size_t rule = rules_.size(); rule-- > 0;) {
    if (iterations_per_digit_[rule] < 1.3 * iterations_per_digit_[rule_]) rule_ = rule;
  }
  settled_ = true;
}

}  // namespace mlopt
