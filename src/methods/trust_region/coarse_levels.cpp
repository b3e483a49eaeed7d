#include "methods/trust_region/coarse_levels.hpp"

#include "linalg/error.hpp"

namespace mlopt {
namespace {

class GalerkinLevels final : public CoarseLevels {
 public:
  explicit GalerkinLevels(const MethodContext &context) : session_(context.session), level_(context.level) {}

  void prepare(const Hessian &hessian) override {
    if (!watch_.changed_to(hessian)) return;
    hessians_.reset();
    free_ = {};
    // Transfers that depend on the matrix age with it. Choosing them anew at growing intervals costs little.
    if (++hessian_count_ < next_choice_ && hessian.entries && count() > 1) return;
    next_choice_ = 4 * hessian_count_;
    use_one_level();
    if (!hessian.entries) return;
    const Coarsenings rules =
        allowed_coarsenings(session_.levels(), level_, *hessian.entries, session_.settings().hierarchy);
    // Once every rule has failed, a sparse approximation of the Hessian is itself to blame.
    if (rules.empty() || (failed_rules_ >= rules.size() && !hessian.entries_are_exact())) return;
    const Coarsening &rule = *rules[std::min(failed_rules_, rules.size() - 1)];
    hessians_.emplace(hessian.entries, rule);
    transfers_ = hessians_->transfers();
    if (!transfers_.empty()) use_transfers(*hessian.entries, transfers_, rule.name());
    has_alternative_ = failed_rules_ + 1 < rules.size() || !hessian.entries_are_exact();
  }

  void prefer_other_levels() override {
    if (!has_alternative_) return;
    ++failed_rules_;
    watch_ = {};
    next_choice_ = 0;
  }

  bool are_quadratic() const override { return true; }

  CoarseModel model_below(int depth, const TaylorModel &above, Vector g, const Vector *free) override {
    if (depth == 0 && (!hessians_ || !is_truncated_by(free))) {
      hessians_.reset();
      const auto &top = above.hessian.entries;
      hessians_.emplace(free != nullptr ? top->scaled(*free) : top, transfers_);
      free_ = free != nullptr ? clone(*free) : Vector();
    }
    return galerkin_model(std::move(g), hessians_->shared_matrix(depth + 1));
  }

 private:
  bool is_truncated_by(const Vector *free) const {
    if (free == nullptr || !free_) return free == nullptr && !free_;
    return distance_inf(*free, free_) == 0;
  }

  Session &session_;
  int level_;
  HessianWatch watch_;
  Index hessian_count_ = 0;
  Index next_choice_ = 1;
  std::size_t failed_rules_ = 0;
  bool has_alternative_ = false;
  Transfers transfers_;
  std::optional<Hierarchy> hessians_;
  Vector free_;  // the unknowns that hessians_ was truncated to
};

class CoherentLevels final : public CoarseLevels {
 public:
  CoherentLevels(const MethodContext &context, bool second_order)
      : session_(context.session), level_(context.level), second_order_(second_order) {}

  void prepare(const Hessian &hessian) override {
    if (!hessian.entries) use_one_level();
    if (hessian.entries && count() == 1 && level_ + 1 < session_.evaluable_levels()) {
      Transfers transfers;
      for (int level = level_; level + 1 < session_.evaluable_levels(); ++level)
        transfers.push_back(session_.levels().transfer(level));
      use_transfers(*hessian.entries, transfers, kGivenRule);
    }
  }

  bool are_quadratic() const override { return false; }

  CoarseModel model_below(int depth, const TaylorModel &above, Vector g, const Vector * /*free*/) override {
    const int level = level_ + depth;
    const auto hessian = second_order_ ? transfer(depth).galerkin(*above.hessian.entries) : nullptr;
    return coherent_model(session_.objective(level + 1), session_.levels().sampled(level, above.at.x), std::move(g),
                          hessian.get());
  }

 private:
  Session &session_;
  int level_;
  bool second_order_;
};

}  // namespace

void CoarseLevels::use_transfers(const Matrix &top, const Transfers &transfers, std::string_view name) {
  name_ = name;
  norms_.emplace(top.identity(), transfers);
  transfer_norms_.clear();
  for (const auto &step : transfers) {
    const Vector ones = filled(step->coarse(), 1);
    transfer_norms_.push_back(norm2(step->prolonged(ones)) / norm2(ones));
  }
}

std::unique_ptr<CoarseLevels> make_coarse_levels(const MethodContext &context) {
  const Session &session = context.session;
  const CoarseModelKind kind = session.settings().trust_region.coarse_model;
  if (kind == CoarseModelKind::kGalerkin) return std::make_unique<GalerkinLevels>(context);
  if (context.objective.bounds() != nullptr)
    fail(MLOPT_ERROR_UNSUPPORTED, "only coarse_model=galerkin can honour bounds");
  if (session.evaluable_levels() < session.levels().count()) {
    fail(MLOPT_ERROR_UNSUPPORTED,
         "first- and second-order coarse models need callbacks that evaluate the coarse levels: declare them with "
         "mlopt_problem_set_coarse_evaluation, or use coarse_model=galerkin");
  }
  return std::make_unique<CoherentLevels>(context, kind == CoarseModelKind::kSecondOrder);
}

}  // namespace mlopt
