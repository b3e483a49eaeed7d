#include "eigen/pencil.hpp"

#include "linalg/error.hpp"
#include "linalg/measures.hpp"

namespace mlopt {
namespace {

constexpr double kRounding = 4 * kEpsilon;
constexpr int kPatience = 60;
constexpr Index kLargestFactorized = 300000;
constexpr std::string_view kDirect = "direct";

class NoCoarsening final : public Coarsening {
 public:
  std::string_view name() const override { return kDirect; }
  std::shared_ptr<const Transfer> next(const Matrix & /*matrix*/, const Transfer * /*above*/) const override {
    return nullptr;
  }
};

}  // namespace

Coarsenings coarsening_rules(const Levels &levels, int level, const Hessian &hessian,
                             const HierarchySettings &settings, bool may_factorize) {
  if (!hessian.entries) return {};
  Coarsenings rules = allowed_coarsenings(levels, level, *hessian.entries, settings);
  const Space &space = hessian.entries->space();
  const bool distributed = space.workspace().communicator != nullptr;
  if (may_factorize && hessian.entries_are_exact() && !distributed && space.global_size() <= kLargestFactorized)
    rules.push_back(std::make_shared<NoCoarsening>());
  return rules;
}

Pencil::Pencil(Hessian hessian, Coarsenings rules, int sweeps)
    : hessian_(std::move(hessian)), rules_(std::move(rules)), sweeps_(sweeps) {
  if (hessian_.entries_are_exact()) {
    row_sums_ = hessian_.entries->absolute_row_sums();
    magnitude_ = norm_inf(row_sums_);
    proved_lowest_ = min_entry(dominance_margins(hessian_.entries->diagonal(), row_sums_, kRounding));
  } else {
    const Operator &product = *hessian_.product;
    magnitude_ =
        1.5 * spectral_radius(product.space(), 3, [&](const Vector &x, Vector &y) { product.apply(x, y); });
  }
  if (!std::isfinite(magnitude_)) fail(MLOPT_ERROR_NOT_FINITE, "the Hessian holds a NaN or an infinity");
  if (magnitude_ == 0) proved_lowest_ = 0;
  if (rules_.empty()) return;
  // A rule that reads the entries expects a positive diagonal.
  coarsen(min_entry(hessian_.entries->diagonal()) > 0 ? 0 : std::clamp(-proved_lowest_, 0.0, magnitude_));
}

int Pencil::patience() const {
  if (rule_ + 1 >= rules_.size()) return std::numeric_limits<int>::max();
  if (rules_[rule_ + 1]->name() != kDirect) return kPatience;
  // In three dimensions a factorization costs as much as a number of cycles that grows like n.
  return std::max(kPatience, static_cast<int>(hessian(0).space().global_size() / 100));
}

void Pencil::coarsen(double shift) {
  norms_.reset();
  hierarchy_.reset();
  const auto &entries = hessian_.entries;
  if (shift == 0) {
    hierarchy_ = std::make_unique<Hierarchy>(entries, *rules_[rule_]);
  } else {
    Transfers transfers = Hierarchy(entries->plus(shift, *entries->identity()), *rules_[rule_]).transfers();
    hierarchy_ = std::make_unique<Hierarchy>(entries, std::move(transfers));
  }
}

void Pencil::use_next_rule(double shift) {
  ++rule_;
  coarsen(shift);
}

const Hierarchy &Pencil::norms() const {
  if (!norms_) norms_ = hierarchy_->level_norms();
  return *norms_;
}

std::unique_ptr<MultigridCycle> Pencil::cycle(int depth, double shift) const {
  if (!hierarchy_) return nullptr;
  const Hierarchy below = hierarchy_->from(depth);
  return std::make_unique<MultigridCycle>(shift == 0 ? below : below.plus(shift, norms().from(depth)), sweeps_);
}

double Pencil::noise(const Vector &x) const {
  if (!row_sums_) return std::max(kRounding, hessian_.relative_error) * magnitude_;
  Vector scaled(x.space());
  multiply_entries(row_sums_, x, scaled);
  return kRounding * norm2(scaled);
}

double Pencil::least_noise() const {
  if (!row_sums_) return noise({});
  Vector sums = clone(row_sums_);
  replace_zeros(magnitude_, sums);
  return kRounding * min_entry(sums);
}

void measure_pair(const Pencil &pencil, Eigenpair &pair) {
  scale(1 / norm2(pair.vector), pair.vector);
  Vector residual(pair.vector.space());
  pair.value = pencil.hessian(0).apply_and_dot(pair.vector, residual);
  add_scaled(-pair.value, pair.vector, residual);
  pair.residual = norm2(residual);
  pair.noise = pencil.noise(pair.vector);
}

}  // namespace mlopt
