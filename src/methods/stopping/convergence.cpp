#include "methods/stopping/convergence.hpp"

#include <utility>

#include "linalg/box.hpp"
#include "linalg/error.hpp"
#include "methods/stopping/error_estimate.hpp"
#include "objective/line_probe.hpp"

namespace mlopt {
namespace {

// The Newton step is only an estimate of the error.
constexpr double kSafety = 0.2;
// A solution at zero has no size of its own, so this share of the largest iterate stands in.
constexpr double kSizeFloor = 1e-8;
// An error that no problem with entries of ordinary size can resolve.
constexpr double kUnresolvable = 1e-14;
// Idle iterations before the noise is measured: if the steps are tiny, and whatever their length.
constexpr Index kFirstNoiseTest = 3;
constexpr Index kLongIdle = 24;
constexpr double kSuspectSize = 1e8;
constexpr Index kCrawlIterations = 200;
// A gradient within this factor of its noise is not to be blamed for a failure.
constexpr double kNearRounding = 1e3;

// What the cycle takes for a null vector, or else what has kept the estimate from passing.
Vector soft_direction(LocalModel &model, const Vector &g, const ErrorEstimate &found, double limit) {
  if (Vector part = model.cycle() != nullptr ? model.cycle()->soft_part(g) : Vector()) return part;
  const Vector &obstacle = found.step ? found.step : found.negative_direction;
  return found.error > limit && obstacle ? clone(obstacle) : Vector();
}

}  // namespace

LocalModel &Convergence::model() {
  if (LocalModel *shared = method_.local_model()) return *shared;
  if (!own_model_) {
    // The error estimate is far safer under a cycle, and with a narrow stencil cheaper too.
    const HessianNeed need = method_.uses_hessian()         ? HessianNeed::kCheapEntries
                             : context_.solution_target > 0 ? HessianNeed::kNarrowEntries
                                                            : HessianNeed::kProduct;
    own_model_ = std::make_unique<LocalModel>(context_.session, context_.level, context_.objective, need);
  }
  return *own_model_;
}

void Convergence::restart() {
  own_model_.reset();
  best_gradient_ = kInfinity;
  gradient_for_estimate_ = kNotANumber;
}

double Convergence::size_of(double norm) {
  largest_size_ = std::max(largest_size_, norm);
  return tends_to_zero_ ? std::max(norm, kSizeFloor * std::min(largest_size_, 1.0)) : norm;
}

bool Convergence::at_rounding_level(const Iterate &iterate, double margin) const {
  const Box *bounds = context_.objective.bounds();
  const double size = projected_gradient_norm(bounds, iterate.x, iterate.g);
  return size <= margin * gradient_noise(context_.objective, iterate);
}

bool Convergence::stagnates(const Iterate &iterate, const IterationRecord &record, double norm) {
  if (record.gradient_norm <= best_gradient_ / 2) {
    best_gradient_ = record.gradient_norm;
    idle_iterations_ = 0;
    travel_ = 0;
    next_noise_test_ = kFirstNoiseTest;
    return false;
  }
  if (++idle_iterations_ < next_noise_test_) return false;
  if (idle_iterations_ < kLongIdle && record.step_norm > std::max(1e-7 * norm, kUnresolvable)) return false;
  next_noise_test_ = 2 * idle_iterations_;
  return at_rounding_level(iterate);
}

// Whether a long run of idle iterations has moved x by next to nothing, or has gained nothing that f can show
// with steps that cancel.
bool Convergence::crawls(const Iterate &iterate, const IterationRecord &record, double norm) {
  if (idle_iterations_ == 0) return false;
  if (record.step_norm > 0) travel_ += record.step_norm;
  if (idle_iterations_ % kCrawlIterations != 0) return false;
  const double travel = std::exchange(travel_, 0);
  if (travel <= std::max(1e-2 * context_.solution_target, 1e-13) * size_of(norm)) return true;
  const bool wanders = idle_iterations_ > kCrawlIterations &&
                       crawl_start_.f - iterate.f <= context_.evaluator.noise(iterate.f) &&
                       distance_inf(crawl_start_.x, iterate.x) <= 1e-2 * travel;
  crawl_start_ = {clone(iterate.x), {}, iterate.f};
  return wanders;
}

// Bounds may leave x less room than the tolerance.
bool Convergence::is_confined(double tolerance) const {
  const Box *bounds = context_.objective.bounds();
  return bounds != nullptr && distance_inf(bounds->lower, bounds->upper) <= tolerance;
}

// An estimate costs a Hessian and a few cycles, so it waits until it is likely to pass.
bool Convergence::estimate_is_due(const IterationRecord &record, double size) const {
  const double tolerance = context_.solution_target * size;
  if (!std::isnan(record.expected_error)) return record.expected_error <= kSafety * tolerance;
  if (!std::isnan(gradient_for_estimate_)) return record.gradient_norm <= gradient_for_estimate_;
  return record.step_norm <= 10 * tolerance;
}

// A gradient that has never fallen, and whose differences agree at no step, is not a function of x at all.
bool Convergence::is_all_noise(const IterationRecord &record) {
  return record.gradient_norm > 1e-3 * largest_gradient_ && model().hessian().relative_error >= 1e-2;
}

double Convergence::estimate(const Iterate &iterate, const IterationRecord &record, double size, double limit,
                             bool stalled) {
  const Box *bounds = context_.objective.bounds();
  ErrorEstimate found =
      estimate_error(model(), iterate, bounds, limit, bounds == nullptr ? method_.approximate_inverse() : nullptr);
  if (is_all_noise(record)) found = {};
  if (found.error <= limit || stalled) leads_.soft_direction = soft_direction(model(), iterate.g, found, limit);
  leads_.negative_direction = std::move(found.negative_direction);
  // Where f grows like |x|^p the Newton step is only 1 / (p - 1) of the error, and the steps shrink slowly.
  leads_.flat_direction = found.error > 0.1 * record.step_norm ? std::move(found.step) : Vector();
  leads_.tolerance = context_.solution_target * size;
  gradient_for_estimate_ = record.gradient_norm * std::clamp(0.5 * limit / found.error, 1e-3, 0.3);
  context_.session.statistics().error_estimate = size > 0 ? found.error / size : found.error;
  return found.error;
}

bool Convergence::is_accurate(const Iterate &iterate, const IterationRecord &record, double norm) {
  const double size = size_of(norm);
  if (!estimate_is_due(record, size)) return false;
  const double limit = kSafety * context_.solution_target * size;
  const double error = estimate(iterate, record, size, limit, false);
  if (!(error <= limit)) return false;
  if (size > norm && error < 1e-2 * norm) {
    tends_to_zero_ = false;
    return error <= limit * norm / size;
  }
  return true;
}

bool Convergence::reached(const Iterate &iterate, const IterationRecord &record, Outcome outcome, Verdict verdict) {
  leads_ = {};
  if (outcome == Outcome::kMoved) own_model_.reset();
  if (record.gradient_norm == 0) context_.session.statistics().error_estimate = 0;
  if (verdict == Verdict::kConverged) return true;
  const bool own_test = verdict == Verdict::kOwnTest;
  if (own_test && record.gradient_norm > 0 && record.gradient_norm <= context_.gradient_target) return true;

  const bool by_solution = context_.solution_target > 0 && own_test;
  const double norm = norm_inf(iterate.x);
  if (record.gradient_norm == 0) return true;
  if (by_solution && record.iteration <= 1 && is_confined(context_.solution_target * norm)) return true;
  const bool stagnant = stagnates(iterate, record, norm);
  largest_gradient_ = std::max(largest_gradient_, record.gradient_norm);
  // At a flat minimum at zero no error is ever small beside x, so it must do that x and g have all but vanished.
  const bool vanished = by_solution && tends_to_zero_ &&
                        norm <= context_.solution_target * std::min(largest_size_, 1.0) &&
                        record.gradient_norm <= kEpsilon * largest_gradient_;
  if (vanished && (outcome == Outcome::kStalled || idle_iterations_ >= kCrawlIterations)) {
    leads_ = {.negative_direction = {},
              .flat_direction = Vector(iterate.x.space()),
              .soft_direction = {},
              .tolerance = 4 * norm};
    scale(-1, iterate.x, leads_.flat_direction);
    return true;
  }
  if (!stagnant && !crawls(iterate, record, norm) && outcome != Outcome::kStalled) {
    return by_solution && outcome == Outcome::kMoved && is_accurate(iterate, record, norm);
  }

  const double size = size_of(norm);
  const double tolerance = context_.solution_target * size;
  const double limit = size < 1e-6 ? std::max(tolerance, kUnresolvable) : tolerance;
  if (by_solution && estimate(iterate, record, size, limit, true) <= limit) return true;
  if (by_solution && is_all_noise(record)) {
    fail(MLOPT_STOP_NO_PROGRESS, "the gradient is noise: it changes as much over the shortest steps as over long ",
         "ones; check that the callback sets every entry, and try mlopt_check_derivatives");
  }
  const bool rounding = stagnant || at_rounding_level(iterate);
  if (by_solution && rounding) {
    const double error = cycle_error(model(), iterate, context_.objective.bounds());
    if (error <= limit) context_.session.statistics().error_estimate = size > 0 ? error / size : error;
    if (error <= limit) return true;
  }
  fail_without_progress(record, rounding || at_rounding_level(iterate, kNearRounding));
}

void Convergence::fail_without_progress(const IterationRecord &record, bool rounding) const {
  const char *cause =
      rounding ? "the gradient is as small as rounding allows, so the tolerance is beyond reach"
      : context_.evaluator.met_domain_edge()
          ? "every step that would lower f leaves the domain (a callback refused it, or gave NaN or infinity); "
            "if the minimizer lies on the edge, declare bounds"
          : "no step lowers f; the gradient may be wrong (try mlopt_check_derivatives), or f noisy or not smooth";
  fail(MLOPT_STOP_NO_PROGRESS, "no more progress at |g| = ", record.gradient_norm, ": ", cause,
       largest_size_ > kSuspectSize ? "; x has grown very large, so f may also be unbounded below" : "");
}

}  // namespace mlopt
