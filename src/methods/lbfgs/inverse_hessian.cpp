#include "methods/lbfgs/inverse_hessian.hpp"

#include "methods/lbfgs/smoothed_pairs.hpp"

namespace mlopt {
namespace {

int levels_wanted(const LbfgsSettings &settings) {
  if (!settings.smooths_pairs() && !settings.multilevel_initial_matrix()) return 1;
  return settings.levels > 0 ? settings.levels : kMaxLevels;
}

}  // namespace

InverseHessian::InverseHessian(const Levels &levels, int level, const LbfgsSettings &settings)
    : Operator(levels.space(level)),
      settings_(settings),
      filters_(levels, level, levels_wanted(settings), settings.smooths_pairs()),
      initial_(filters_, settings.multilevel_initial_matrix()) {}

void InverseHessian::multiply(const Vector &x, Vector &y) const {
  copy(x, y);
  multiply_in_place(y);
}

void InverseHessian::descend(const Vector &g, Vector &direction) const {
  scale(-1, g, direction);
  multiply_in_place(direction);
}

void InverseHessian::multiply_in_place(Vector &v) const {
  const int count = static_cast<int>(blocks_.size());
  std::vector<std::vector<double>> multiples(count);
  for (int i = count - 1; i >= 0; --i) multiples[i] = blocks_[i].first_loop(filters_, v);
  initial_.apply(v);
  for (int i = 0; i < count; ++i) blocks_[i].second_loop(filters_, multiples[i], v);
}

bool InverseHessian::update(Vector s, Vector y) {
  const double curvature = dot(s, y);
  const double step_norm = norm2(s);
  const double change_norm = norm2(y);
  if (!(curvature > kEpsilon * step_norm * change_norm && curvature < kInfinity)) return false;

  const Filtered filtered_s = filters_.filtered(s);
  const Filtered filtered_y = filters_.filtered(y);
  std::vector<SecantPair> exact;
  exact.push_back({0, std::move(s), std::move(y), {curvature}});
  initial_.update(exact.front(), filtered_s, filtered_y);

  if (settings_.pairs == SecantPairs::kMemoryless) blocks_.clear();
  if (settings_.pairs == SecantPairs::kLocal)
    std::erase_if(blocks_, [](const SecantBlock &b) { return b.smoothed(); });
  if (settings_.smooths_pairs()) {
    std::vector<SecantPair> smoothed = smoothed_pairs(filters_, settings_, filtered_s, filtered_y, step_norm);
    if (!smoothed.empty()) blocks_.emplace_back(std::move(smoothed));
  }
  blocks_.emplace_back(std::move(exact));
  forget_oldest();
  return true;
}

void InverseHessian::forget_oldest() {
  int pairs = 0;
  for (const SecantBlock &block : blocks_) pairs += block.size();
  for (; pairs > settings_.memory; --pairs) {
    blocks_.front().drop_first();
    if (blocks_.front().size() == 0) blocks_.erase(blocks_.begin());
  }
}

void InverseHessian::reset() {
  blocks_.clear();
  initial_.reset();
}

}  // namespace mlopt
