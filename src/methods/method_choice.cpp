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

// A Hessian that couples more nodes than this takes more gradients to recover than L-BFGS is likely to need.
constexpr double kWideStencil = 30;
constexpr double kHessiansOfPatience = 8;

// L-BFGS until it has cost as much as Newton's method would have, and then that.
class LbfgsFirst final : public Method {
 public:
  LbfgsFirst(const MethodContext &context, double iterations)
      : context_(context), method_(make_lbfgs(context)), iterations_left_(iterations) {}

  Outcome advance(Iterate &iterate, IterationRecord &record) override {
    if (iterations_left_-- == 0) {
      context_.session.statistics().method = kMultigridNewton;
      method_ = make_multigrid_newton(context_);
    }
    return method_->advance(iterate, record);
  }
  void restart() override { method_->restart(); }
  HessianNeed affordable_hessian() const override { return method_->affordable_hessian(); }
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
      return std::make_unique<LbfgsFirst>(context, kHessiansOfPatience * width);
    }
  }
  if (!objective.has_cheap_entries()) return make_newton(context, SubproblemKind::kTcg);
  name = kMultigridNewton;
  return make_multigrid_newton(context);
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
  statistics.hierarchy.clear();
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
