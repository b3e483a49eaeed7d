#include "subproblem/subproblem_factory.hpp"

#include "linalg/error.hpp"
#include "subproblem/gltr.hpp"
#include "subproblem/more_sorensen.hpp"

namespace mlopt {
namespace {

constexpr double kToleranceAlone = 1e-6;
constexpr double kToleranceInMinimization = 0.1;
// Up to this size factorizations are faster than multigrid, even in three dimensions.
constexpr Index kLargestAutoDirect = 1500;

class ChosenSolver final : public SubproblemSolver {
 public:
  explicit ChosenSolver(SubproblemContext context) : context_(std::move(context)), kind_(context_.settings.kind) {}

  std::string_view name() const override {
    constexpr std::array<std::string_view, 5> kNames{"auto", "tcg", "gltr", "ms", "mms"};
    return kNames[static_cast<int>(kind_)];
  }

  HessianNeed need() const override {
    const SubproblemKind asked = context_.settings.kind;
    if (asked == SubproblemKind::kMs) return HessianNeed::kExactEntries;
    const bool krylov = asked == SubproblemKind::kTcg || asked == SubproblemKind::kGltr;
    return krylov ? HessianNeed::kProduct : HessianNeed::kCheapEntries;
  }

  void set_hessian(const Hessian &hessian) override {
    direct_.reset();
    spectrum_.reset();
    hessian_ = hessian;
    const SubproblemSettings &settings = context_.settings;
    const bool automatic = settings.kind == SubproblemKind::kAuto;
    kind_ = settings.kind;
    if (automatic) {
      const bool small = hessian.product->space().global_size() <= kLargestAutoDirect;
      kind_ = small && hessian.entries_are_exact() ? SubproblemKind::kMs : SubproblemKind::kMms;
    }
    if (kind_ == SubproblemKind::kMs) {
      if (!hessian.entries_are_exact())
        fail(MLOPT_ERROR_UNSUPPORTED, "subproblem=ms needs the exact entries of the Hessian; try mms or gltr");
      direct_.emplace(*hessian_.entries, nullptr, context_.check_time);
    } else if (kind_ != SubproblemKind::kTcg) {
      Coarsenings rules;
      if (kind_ == SubproblemKind::kMms)
        rules = coarsening_rules(context_.levels, context_.level, hessian, context_.hierarchy, automatic);
      if (automatic && rules.empty()) kind_ = SubproblemKind::kGltr;
      spectrum_.emplace(hessian, std::move(rules), settings.mms_sweeps,
                        IterationLimits{iteration_limit(), context_.check_time});
    }
  }

  Step solve(const Vector &g, double radius, double forcing) override {
    const SubproblemSettings &settings = context_.settings;
    const double usual = context_.alone ? kToleranceAlone : kToleranceInMinimization;
    SubproblemAccuracy accuracy{settings.rtol > 0 ? settings.rtol : usual, forcing, context_.alone};
    // The exact methods need the length of the interior step, however loose the caller is.
    accuracy.interior = std::min(forcing, accuracy.boundary());
    switch (kind_) {
      case SubproblemKind::kTcg:
        return steihaug_toint(g, radius, context_.alone ? accuracy.interior : forcing);
      case SubproblemKind::kGltr:
        return gltr(*spectrum_, g, radius, accuracy);
      case SubproblemKind::kMs:
        return direct_->solve(g, radius, accuracy.length);
      default:
        return multilevel_more_sorensen(*spectrum_, g, radius, settings.mms_variant, accuracy);
    }
  }

  std::string_view hierarchy_name() const override {
    return spectrum_ ? spectrum_->pencil.coarsening_name() : "none";
  }

 private:
  // Exact arithmetic would need n iterations. Within a minimization, a new step is worth more than going far
  // beyond.
  int iteration_limit() const {
    const Index n = hessian_.product->space().global_size();
    return static_cast<int>(
        std::min<Index>(context_.settings.max_iterations, context_.alone ? 1000 + 200 * n : 20 + 2 * n));
  }

  Step steihaug_toint(const Vector &g, double radius, double forcing) const {
    CgSettings settings;
    settings.radius = radius;
    settings.relative_residual = forcing;
    settings.max_iterations = iteration_limit();
    settings.is_done = [&](const CgProgress &, const Vector &, double, const Vector &) {
      context_.check_time();
      return false;
    };
    CgResult result = truncated_cg(*hessian_.product, g, settings);
    result.step.iterations = result.progress.iterations;
    result.step.accurate = result.end != CgEnd::kIterationLimit && result.end != CgEnd::kBreakdown;
    if (!result.step.on_boundary) result.step.multiplier = 0;
    return std::move(result.step);
  }

  SubproblemContext context_;
  SubproblemKind kind_;
  Hessian hessian_;
  std::optional<MoreSorensen> direct_;
  std::optional<Spectrum> spectrum_;
};

}  // namespace

std::unique_ptr<SubproblemSolver> make_subproblem_solver(const SubproblemContext &context) {
  return std::make_unique<ChosenSolver>(context);
}

}  // namespace mlopt
