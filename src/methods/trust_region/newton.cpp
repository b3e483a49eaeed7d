// The basic trust-region method: every step solves the subproblem on the level itself.
#include "methods/trust_region/methods.hpp"
#include "methods/trust_region/subproblem_step.hpp"
#include "methods/trust_region/trust_region_loop.hpp"

namespace mlopt {
namespace {

class Newton final : public Method {
 public:
  Newton(const MethodContext &context, SubproblemKind kind)
      : rule_(context, kind),
        loop_(context.session.settings().trust_region, {context.objective, &context.evaluator, rule_.need()}) {}

  Outcome advance(Iterate &iterate, IterationRecord &record) override {
    return loop_.iterate(iterate, rule_, radius_, kInfinity, record);
  }
  void restart() override {
    loop_.forget_hessian();
    radius_ = 0;
  }

 private:
  SubproblemStep rule_;
  TrustRegionLoop loop_;
  double radius_ = 0;
};

}  // namespace

std::unique_ptr<Method> make_newton(const MethodContext &context, std::optional<SubproblemKind> subproblem) {
  const SubproblemKind asked = context.session.settings().subproblem.kind;
  return std::make_unique<Newton>(
      context, subproblem.value_or(asked == SubproblemKind::kAuto ? SubproblemKind::kTcg : asked));
}

}  // namespace mlopt
