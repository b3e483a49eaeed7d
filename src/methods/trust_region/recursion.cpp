#include "methods/trust_region/recursion.hpp"

#include <utility>

#include "linalg/measures.hpp"
#include "methods/trust_region/krylov_step.hpp"

namespace mlopt {

LevelVisit::LevelVisit(Recursion &recursion, int depth, const LoopLevel &level, double radius)
    : recursion_(recursion),
      depth_(depth),
      loop_(recursion.settings(), level),
      radii_{radius, radius},
      radius_at_turn_(radius) {}

Outcome LevelVisit::advance(Iterate &iterate, double room, IterationRecord &record) {
  constexpr double kLargestRadiusRatio = 1e3;  // convergence needs some bound
  const auto place = [&] { return recursion_.settings().separate_radii ? turns_ % 2 : 0; };
  double &radius = radii_[place()];
  const Outcome outcome = loop_.iterate(iterate, *this, radius, room, record);
  // A model made from the coarse f can be poor at every radius, and must not shrink the Taylor model's.
  const bool coherent = recursion_.settings().coarse_model != CoarseModelKind::kGalerkin;
  if (outcome == Outcome::kRejected && coherent && turns_ % 2 == 1 && !std::exchange(recursion_failed_, true))
    radius = radius_at_turn_;
  if (outcome == Outcome::kRejected) return outcome;

  // That one kind of step has failed at every length says nothing about the other kind.
  if (outcome == Outcome::kStalled) radius = radius_at_turn_;
  stalls_ = outcome == Outcome::kStalled ? stalls_ + 1 : 0;
  ++turns_;
  recursion_failed_ = false;
  double &next = radii_[place()];
  next = next == 0 ? radius : next;
  if (radius > 0) next = std::clamp(next, radius / kLargestRadiusRatio, radius * kLargestRadiusRatio);
  radius_at_turn_ = next;
  return stalls_ == 1 ? Outcome::kRejected : outcome;
}

TaylorStep LevelVisit::step(const TaylorModel &model, double radius) {
  const Turn turn = turns_ % 2 == 0     ? Turn::kSmoothing
                    : recursion_failed_ ? Turn::kInsteadOfRecursion
                                        : Turn::kRecursion;
  return recursion_.step(depth_, turn, model, radius);
}

Recursion::Recursion(const MethodContext &context)
    : context_(context),
      levels_(make_coarse_levels(context)),
      one_level_(context, context.session.settings().subproblem.kind),
      one_level_by_products_(context, SubproblemKind::kTcg) {}

TaylorStep Recursion::step(int depth, Turn turn, const TaylorModel &model, double radius) {
  if (depth > 0) return multilevel_step(depth, turn, model, radius);
  if (turn == Turn::kSmoothing && progress_.is_slow(model)) levels_->prefer_other_levels();
  levels_->prepare(model.hessian);
  if (levels_->count() == 1) {
    const bool chosen = context_.session.settings().subproblem.kind != SubproblemKind::kAuto;
    return (chosen || model.hessian.entries_are_exact() ? one_level_ : one_level_by_products_).step(model, radius);
  }
  context_.session.statistics().subproblem = "ms";
  context_.session.statistics().coarsening = levels_->name();
  while (static_cast<int>(rules_.size()) < levels_->count()) rules_.emplace_back(settings());
  for (Rules &rules : rules_) rules.visits = 0;
  TaylorStep step = multilevel_step(depth, turn, model, radius);
  if (step.on_boundary) progress_ = {};
  return step;
}

// Only steps inside the trust region tell anything about the levels.
bool Recursion::Progress::is_slow(const TaylorModel &model) {
  constexpr int kCycles = 12;
  constexpr double kLeastFall = 4;
  if (cycles++ % kCycles != 0) return false;
  const double before = std::exchange(gradient_norm, norm2(model.free_gradient()));
  return gradient_norm * kLeastFall > before;
}

TaylorStep Recursion::multilevel_step(int depth, Turn turn, const TaylorModel &model, double radius) {
  if (depth + 1 == levels_->count() || !model.hessian.entries) return rules_[depth].coarsest.step(model, radius);
  if (turn == Turn::kSmoothing) return rules_[depth].smoothing.step(model, radius);
  return turn == Turn::kRecursion ? recursive_step(depth, model, radius)
                                  : instead_of_recursion(depth, model, radius);
}

TaylorStep Recursion::instead_of_recursion(int depth, const TaylorModel &model, double radius) {
  const bool smooths = settings().refused_recursion == RefusedRecursion::kSmoothing;
  return smooths ? rules_[depth].smoothing.step(model, radius) : truncated_cg_step(model, radius);
}

TaylorStep Recursion::recursive_step(int depth, const TaylorModel &model, double radius) {
  const Transfer &transfer = levels_->transfer(depth);
  const bool bounded = model.limits != nullptr;
  const Vector free = bounded ? model.free_unknowns() : Vector();
  const Vector free_g = bounded ? model.free_gradient() : Vector();
  const Vector &g = bounded ? free_g : model.at.g;

  Vector coarse_g = transfer.restricted(g);
  if (is_within_tolerance(depth + 1, coarse_g)) return rules_[depth].smoothing.step(model, radius);
  CoarseModel coarse;
  if (norm2(coarse_g) >= settings().recursion_threshold * levels_->transfer_norm(depth) * norm2(g))
    coarse = levels_->model_below(depth, model, std::move(coarse_g), bounded ? &free : nullptr);
  if (!coarse.objective) return instead_of_recursion(depth, model, radius);

  const Step coarse_step = minimized(depth + 1, std::move(coarse), radius);
  Vector s = transfer.prolonged(coarse_step.s);
  if (bounded) multiply_entries(free, s, s);
  TaylorStep step = bounded ? model.projected_search({}, s) : model.measured(std::move(s), coarse_step.norm);
  step.on_boundary = coarse_step.on_boundary;
  step.iterations = coarse_step.iterations;
  step.kind = "recur";
  if (!step.s || bounded) return step;

  model.rescale(step, radius, settings().line_search);
  if (!settings().line_search && !levels_->are_quadratic() && model.hessian.entries_are_exact())
    step.predicted_decrease = coarse_step.predicted_decrease;
  return step;
}

Step Recursion::minimized(int depth, CoarseModel model, double radius) {
  constexpr int kMaxRejections = 30;
  constexpr double kFreeFormReduction = 1e-2;
  const TrustRegionSettings &options = settings();
  const bool is_coarsest = depth + 1 == levels_->count();
  const int recursions = recursions_for_visit(depth);
  const int turns = !is_coarsest ? 2 * recursions + 1 : levels_->are_quadratic() ? 1 : recursions;
  context_.session.check_time();

  Iterate &iterate = model.origin;
  const Vector origin = clone(iterate.x);
  const double enough = options.recursion == RecursionForm::kFree ? kFreeFormReduction * norm2(iterate.g) : 0;
  StepEvaluator evaluator(*model.objective);
  LevelVisit visit(*this, depth,
                   {*model.objective, levels_->are_quadratic() ? nullptr : &evaluator, HessianNeed::kCheapEntries,
                    levels_->norm(depth), false},
                   radius);
  Step step;
  step.s = zeros(origin.space());
  for (int rejections = 0; visit.turns() < turns && rejections < kMaxRejections;) {
    IterationRecord record;
    const Outcome outcome = visit.advance(iterate, radius - step.norm, record);
    ++origin.space().counts().iterations;
    ++step.iterations;
    if (outcome == Outcome::kStalled) break;
    rejections += outcome == Outcome::kRejected ? 1 : 0;
    if (outcome == Outcome::kRejected) continue;

    combine(1, iterate.x, -1, origin, step.s);
    step.norm = length_in(levels_->norm(depth), step.s);
    step.on_boundary = step.norm > (1 - options.coarse_radius_rtol) * radius;
    if (step.on_boundary || is_within_tolerance(depth, iterate.g)) break;
    if (enough > 0 && norm2(iterate.g) <= enough) break;
  }
  step.predicted_decrease = visit.loop().total_decrease();
  return step;
}

// Where levels shrink slowly, repeated recursion would cost exponentially much. A level that has already cost
// several times the top one in this iteration therefore recurs only once.
int Recursion::recursions_for_visit(int depth) {
  constexpr double kLargestCostShare = 4;
  constexpr int kFreeFormLimit = 10;
  const auto size = static_cast<double>(levels_->norm(depth)->space().global_size());
  const auto top_size = static_cast<double>(context_.objective.space().global_size());
  if (++rules_[depth].visits * size > kLargestCostShare * top_size) return 1;
  switch (settings().recursion) {
    case RecursionForm::kV:
      return 1;
    case RecursionForm::kW:
      return 2;
    case RecursionForm::kWq:
      return settings().recursion_count;
    case RecursionForm::kFree:
      break;
  }
  return kFreeFormLimit;
}

// The tolerance grows with the depth as the restriction of a smooth gradient does. The margin leaves the top level
// room for the error that is not smooth.
bool Recursion::is_within_tolerance(int depth, const Vector &g) const {
  constexpr double kMargin = 0.01;
  double tolerance = kMargin * context_.gradient_target;
  for (int above = 0; above < depth; ++above) tolerance *= levels_->transfer_norm(above);
  if (context_.session.settings().gradient_norm == GradientNorm::kEuclidean) return norm2(g) <= tolerance;
  const auto top_size = static_cast<double>(context_.objective.space().global_size());
  return norm_inf(g) <= tolerance * std::sqrt(top_size / static_cast<double>(g.space().global_size()));
}

}  // namespace mlopt
