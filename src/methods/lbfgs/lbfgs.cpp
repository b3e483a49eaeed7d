#include "methods/lbfgs/lbfgs.hpp"

#include "methods/lbfgs/inverse_hessian.hpp"
#include "methods/lbfgs/wolfe_search.hpp"

namespace mlopt {
namespace {

class Lbfgs final : public Method {
 public:
  explicit Lbfgs(const MethodContext &context)
      : evaluator_(context.evaluator),
        inverse_(context.session.levels(), context.level, context.session.settings().lbfgs) {}

  Outcome advance(Iterate &iterate, IterationRecord &record) override;
  void restart() override {
    inverse_.reset();
    reach_ = 0;
  }
  bool uses_hessian() const override { return false; }
  const Operator *approximate_inverse() const override { return &inverse_; }

 private:
  void steepest_descent(const Iterate &iterate, Vector &direction) const;

  StepEvaluator &evaluator_;
  InverseHessian inverse_;
  double reach_ = 0;  // the maximum norm of the latest step, or 0
};

// Before any curvature is known, the length comes from x alone, so that the scale of f does not matter.
void Lbfgs::steepest_descent(const Iterate &iterate, Vector &direction) const {
  const double size = reach_ > 0 ? reach_ : norm_inf(iterate.x) / 2;
  scale(-1 / norm_inf(iterate.g), iterate.g, direction);
  if (size > 0) scale(size, direction);
}

Outcome Lbfgs::advance(Iterate &iterate, IterationRecord &record) {
  const bool informed = inverse_.has_pairs();
  record.kind = informed ? "lbfgs" : "gradient";
  Vector direction(iterate.x.space());
  if (informed) {
    inverse_.descend(iterate.g, direction);
  } else {
    steepest_descent(iterate, direction);
  }

  const double slope = dot(iterate.g, direction);
  SearchResult found;
  if (slope < 0 && slope > -kInfinity) found = wolfe_search(evaluator_, iterate, direction, slope, 1);
  record.inner_iterations = found.evaluations;
  direction.space().counts().backtracks += std::max(found.evaluations - 1, 0);
  if (!found.trial) {
    inverse_.reset();
    return informed ? Outcome::kRejected : Outcome::kStalled;
  }

  record.ratio = found.trial->decrease / (-slope * found.length / 2);
  reach_ = found.trial->step_norm;
  Vector change(direction.space());
  combine(1, found.trial->point.g, -1, iterate.g, change);
  combine(1, found.trial->point.x, -1, iterate.x, direction);  // the step as it was rounded
  evaluator_.accept(std::move(*found.trial), iterate);
  // Along a line with no upward curvature, the scale that the pairs imply is out of date.
  if (!inverse_.update(std::move(direction), std::move(change))) inverse_.reset();
  return Outcome::kMoved;
}

}  // namespace

std::unique_ptr<Method> make_lbfgs(const MethodContext &context) {
  context.session.statistics().used_lbfgs = true;
  return std::make_unique<Lbfgs>(context);
}

}  // namespace mlopt
