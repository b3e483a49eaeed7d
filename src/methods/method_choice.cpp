#include "methods/method_choice.hpp"

#include "linalg/error.hpp"
#include "methods/auto/multigrid_newton.hpp"
#include "methods/lbfgs/lbfgs.hpp"
#include "methods/trust_region/methods.hpp"

namespace mlopt {
namespace {

// Up to this size an exact trust-region step costs next to nothing.
constexpr Index kSmallProblem = 100;

std::unique_ptr<Method> make_automatic(const MethodContext &context) {
  Session &session = context.session;
  std::string &name = session.statistics().method;
  name = "newton";
  if (session.settings().subproblem.kind != SubproblemKind::kAuto) return make_newton(context);
  if (!session.objective(context.level).has_cheap_entries()) return make_newton(context, SubproblemKind::kTcg);
  const bool small = session.levels().space(0).global_size() <= kSmallProblem;
  if (small && session.levels().count() == 1 && context.objective.bounds() == nullptr) {
    return make_newton(context, SubproblemKind::kMs);
  }
  name = kMultigridNewton;
  return make_multigrid_newton(context);
}

}  // namespace

void check_method_applies(Session &session) {
  if (session.settings().method == MethodKind::kLbfgs && session.objective(0).bounds() != nullptr) {
    fail(MLOPT_ERROR_UNSUPPORTED, "method=lbfgs cannot honour bounds; use auto, rmtr or newton");
  }
}

std::unique_ptr<Method> make_method(const MethodContext &context) {
  std::string &name = context.session.statistics().method;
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
  return make_automatic(context);
}

}  // namespace mlopt
