#include "methods/method_choice.hpp"

#include "linalg/error.hpp"
#include "methods/auto/multigrid_newton.hpp"
#include "methods/lbfgs/lbfgs.hpp"
#include "methods/trust_region/methods.hpp"

namespace mlopt {
namespace {

// The statistic `method` of what `auto` usually runs.
constexpr std::string_view kMultigridNewton = "multigrid_newton";
// Up to this size an exact trust-region step costs next to nothing.
constexpr Index kSmallProblem = 100;

// Newton's method in the form that a large problem's Hessian allows.
std::unique_ptr<Method> make_large_newton(const MethodContext &context) {
  const bool multigrid = context.session.objective(context.level).has_cheap_entries();
  context.session.statistics().method = multigrid ? kMultigridNewton : "newton";
  return multigrid ? make_multigrid_newton(context) : make_newton(context, SubproblemKind::kTcg);
}

// The iterations in which L-BFGS costs as much as recovering eight Hessians of this width. If they have no stencil,
// it gets several times what a diffusion problem in 2D takes.
double lbfgs_patience(double width, Index unknowns) {
  return width < kInfinity ? 8 * width : 500 + 20 * std::sqrt(static_cast<double>(unknowns));
}

// L-BFGS until it stalls or has used its iterations, and then Newton's method, which bad scaling hurts far less.
class LbfgsFirst final : public Method {
 public:
  LbfgsFirst(const MethodContext &context, double iterations)
      : context_(context), method_(make_lbfgs(context)), iterations_left_(iterations) {}

  Outcome advance(Iterate &iterate, IterationRecord &record) override {
    if (!method_->uses_hessian()) {
      const Outcome outcome = --iterations_left_ >= 0 ? method_->advance(iterate, record) : Outcome::kStalled;
      if (outcome != Outcome::kStalled) return outcome;
      method_ = make_large_newton(context_);
    }
    return method_->advance(iterate, record);
  }
  void restart() override { method_->restart(); }
  bool uses_hessian() const override { return method_->uses_hessian(); }
  const Operator *approximate_inverse() const override { return method_->approximate_inverse(); }
  LocalModel *local_model() override { return method_->local_model(); }

 private:
  const MethodContext &context_;
  std::unique_ptr<Method> method_;
  double iterations_left_;
};

std::unique_ptr<Method> make_automatic(const MethodContext &context, const Iterate &start) {
  Session &session = context.session;
  UserObjective &objective = session.objective(context.level);
  const bool small = objective.space().global_size() <= kSmallProblem;
  const bool unbounded = objective.bounds() == nullptr;
  std::string &name = session.statistics().method;
  name = "newton";
  if (session.settings().subproblem.kind != SubproblemKind::kAuto) return make_newton(context);
  if (small && unbounded && session.levels().count() == 1 && objective.has_cheap_entries()) {
    return make_newton(context, SubproblemKind::kMs);
  }
  if (!small && unbounded && objective.takes_differences()) {
    const double width = objective.has_cheap_entries() ? objective.hessian_width(start) : kInfinity;
    if (width > kWideStencil) {
      name = "lbfgs";
      return std::make_unique<LbfgsFirst>(context, lbfgs_patience(width, objective.space().global_size()));
    }
  }
  return make_large_newton(context);
}

}  // namespace

void check_method_applies(Session &session) {
  if (session.settings().method == MethodKind::kLbfgs && session.objective(0).bounds() != nullptr) {
    fail(MLOPT_ERROR_UNSUPPORTED, "method=lbfgs cannot honour bounds; use auto, rmtr or newton");
  }
}

std::unique_ptr<Method> make_method(const MethodContext &context, const Iterate &start) {
  Statistics &statistics = context.session.statistics();
  statistics.subproblem.clear();
  statistics.coarsening.clear();
  std::string &name = statistics.method;
  switch (context.session.settings().method) {
    case MethodKind::kRmtr:
      name = "rmtr";
      return make_rmtr(context);
    case MethodKind::kNewton:
      name = "newton";
      return make_newton(context);
    case MethodKind::kLbfgs:
      name = "lbfgs";
      return make_lbfgs(context);
    case MethodKind::kAuto:
      break;
  }
  return make_automatic(context, start);
}

}  // namespace mlopt
