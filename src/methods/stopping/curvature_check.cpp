#include "methods/stopping/curvature_check.hpp"

#include "eigen/ritz_basis.hpp"
#include "linalg/measures.hpp"
#include "methods/lowest_eigenpair.hpp"
#include "subproblem/definiteness.hpp"

namespace mlopt {
namespace {

// Curvature counts as negative beyond this many times the Hessian's error.
constexpr double kErrorFactor = 8;

constexpr double kShareOfSolve = 0.1;
constexpr double kWorkOfCycleIteration = 5;
// So many unknowns times iterations take about a millisecond, and are always spent.
constexpr double kFreeEffort = 1e5;
constexpr int kCoarseIterations = 8;
// One V-cycle leaves less than this of a random residual only if the smoother and the levels see all of it.
constexpr double kCleanContraction = 0.16;
// Relative to a row's absolute sum. The second keeps a negative direction at least 30 nodes wide.
constexpr double kMostPositiveCouplings = 0.1;
constexpr double kMostReaction = 1e-3;
constexpr int kSuspiciousIterations = 60;
constexpr int kPolishIterations = 12;

class CheapCheck {
 public:
  CheapCheck(Session &session, LocalModel &model, const Operator *approximate_inverse)
      : session_(session),
        model_(model),
        hessian_(model.system()),
        free_(model.mask()),
        space_(hessian_.product->space()),
        preconditioner_(free_ == nullptr ? approximate_inverse : nullptr) {}

  Vector run() {
    session_.statistics().smallest_eigenvalue = kNotANumber;
    const double relative_error = kErrorFactor * hessian_.relative_error;
    Vector slack;
    bool only_smooth = false;
    if (hessian_.entries_are_exact()) {
      const Vector row_sums = hessian_.entries->absolute_row_sums();
      slack = dominance_margins(hessian_.entries->diagonal(), row_sums, relative_error);
      if (min_entry(slack) >= 0) return {};
      margin_ = relative_error * norm_inf(row_sums);
      only_smooth = free_ == nullptr && iteration_budget() == 1 && resembles_diffusion(slack, row_sums);
      if (Vector found = only_smooth ? Vector() : along_negative_diagonal()) return found;
    } else {
      margin_ = relative_error * Pencil(hessian_).magnitude();
      if (margin_ == 0) return {};
      slack = filled(space_, -1);
      if (free_ != nullptr) multiply_entries(*free_, slack, slack);
    }
    // The cycle may be that of an earlier Hessian. Polishing holds its directions against this one.
    if (const MultigridCycle *cycle = model_.cycle()) {
      preconditioner_ = cycle;
      CoarseVerdict coarse = coarse_probe(cycle->hierarchy());
      if (only_smooth && coarse.positive) return {};
      if (Vector found = polished(std::move(coarse.direction))) return found;
      if (Vector found = polished(cycle->negative_direction())) return found;
    }
    return polished(fine_probe(std::move(slack)));
  }

 private:
  bool has_cycle() const { return hessian_.entries != nullptr; }
  double size() const { return static_cast<double>(space_.global_size()); }

  // The solve so far, in iterations of the probe.
  double solve_length() const {
    const double work = space_.workspace().counts.swept_unknowns / size() + space_.counts().gradient_evaluations;
    return work / (has_cycle() ? kWorkOfCycleIteration : 2);
  }

  // A start that is stationary already is as likely a saddle as a solution, and the solve says nothing of which.
  Index iteration_budget() const {
    const double full = has_cycle() ? 200 : std::min(5000.0, 200 + 4 * std::sqrt(size()));
    const bool trivial = session_.statistics().iterations <= session_.statistics().saddle_escapes;
    const double least = trivial ? full : std::clamp(kFreeEffort / size(), 1.0, full);
    return static_cast<Index>(std::max(least, kShareOfSolve * solve_length()));
  }

  // Moving all concave unknowns at once leaves a separable maximum in one step.
  Vector along_negative_diagonal() {
    const Vector diagonal = hessian_.entries->diagonal();
    const double lowest = min_entry(diagonal);
    if (lowest >= -margin_) return {};
    Vector product(space_);
    for (const bool random_signs : {false, true}) {
      Vector direction = random_signs ? random_vector(space_, 6) : filled(space_, 1);
      space_.for_each([&](Index i) { direction[i] = diagonal[i] < -margin_ ? std::copysign(1, direction[i]) : 0; });
      direction = normalized(std::move(direction));
      const double curvature = hessian_.product->apply_and_dot(direction, product);
      session_.statistics().smallest_eigenvalue = std::min(lowest, curvature);
      if (curvature < -margin_) return direction;
    }
    return axis_vector(space_, index_of_min(diagonal));
  }

  // The constant part aims at a lowest eigenvector of one sign, the random part at any other. Only a row
  // with negative slack, which is not dominant, can give rise to a negative direction.
  static Vector probe_start(const Space &space, const Vector *slack = nullptr) {
    Vector start = random_vector(space, 5);
    space.for_each([&](Index i) { start[i] = slack == nullptr || (*slack)[i] < 0 ? start[i] + 0.1 : 0; });
    return start;
  }

  // Whether the couplings are mostly negative and no row sums to much below zero. Then oscillation costs energy,
  // and a negative direction is smooth enough for the coarse levels.
  bool resembles_diffusion(const Vector &slack, const Vector &absolute_sums) {
    signed_sums_ = Vector(space_);
    hessian_.product->apply(filled(space_, 1), signed_sums_);
    const auto excess = [&](Index i) {
      const double positive_couplings = (signed_sums_[i] - slack[i]) / 2;
      return std::max(positive_couplings - kMostPositiveCouplings * absolute_sums[i],
                      -signed_sums_[i] - kMostReaction * absolute_sums[i]);
    };
    return space_.peak(excess).value <= 0;
  }

  // The change in the row sums since the hierarchy was built, as a diagonal on a coarse level.
  std::unique_ptr<Matrix> brought_up_to_date(const Hierarchy &hierarchy, int depth) {
    if (!signed_sums_ || model_.cycle_is_galerkin()) return nullptr;
    Vector change(space_);
    hierarchy.matrix(0).residual(signed_sums_, filled(space_, 1), change);
    change = hierarchy.restricted_from_top(depth, std::move(change));
    const Matrix &matrix = hierarchy.matrix(depth);
    return matrix.plus(1, *matrix.diagonal_matrix(change));
  }

  struct CoarseVerdict {
    Vector direction;
    bool positive = false;
  };

  CoarseVerdict coarse_probe(const Hierarchy &hierarchy) {
    int depth = 1;
    while (depth < hierarchy.size() && 50 * hierarchy.matrix(depth).space().global_size() > size()) ++depth;
    if (depth + 1 >= hierarchy.size()) return {};
    const auto current = brought_up_to_date(hierarchy, depth);
    const MultigridCycle cycle(hierarchy.from(depth), 1, hessian_.relative_error);
    CgSettings settings;
    settings.preconditioner = &cycle;
    settings.max_iterations = kCoarseIterations;
    settings.relative_residual = 100 * convincing_residual(cycle.space());
    CgResult result =
        truncated_cg(current ? *current : hierarchy.matrix(depth), probe_start(cycle.space()), settings);
    if (result.direction) return {hierarchy.prolonged_to_top(depth, std::move(result.direction))};
    return {{}, result.end == CgEnd::kConverged};
  }

  Vector fine_probe(Vector slack) {
    const Index budget = iteration_budget();
    const Vector start = probe_start(space_, &slack);
    slack = {};
    // Near-singular directions that the solve did not meet make the probe converge more slowly than the solve did.
    const double suspicious = std::max(0.55, std::pow(1e-6, 1 / std::max(1.0, solve_length())));
    double previous = 0;
    CgSettings settings;
    settings.preconditioner = preconditioner_;
    settings.relative_residual = convincing_residual(space_);
    settings.max_iterations = static_cast<int>(std::clamp<Index>(budget, 2, 1000000));
    if (has_cycle()) settings.max_iterations += kSuspiciousIterations;
    settings.is_done = [&](const CgProgress &progress, const Vector &, double, const Vector &) {
      session_.check_time();
      const double expected =
          progress.iterations == 1 ? kCleanContraction * progress.initial_residual_norm : suspicious * previous;
      previous = progress.residual_norm;
      return progress.iterations >= budget && previous < expected && progress.smallest_ritz_value > 0.1;
    };
    CgResult result = truncated_cg(ShiftedOperator(*hessian_.product, margin_), start, settings);
    if (result.direction) return std::move(result.direction);
    if (free_ != nullptr) multiply_entries(*free_, result.step.s, result.step.s);
    const double length = norm2(result.step.s);
    session_.statistics().smallest_eigenvalue = 2 * result.progress.predicted_decrease / length / length - margin_;
    return {};
  }

  Vector normalized(Vector direction) const {
    if (free_ != nullptr) multiply_entries(*free_, direction, direction);
    scale(1 / norm2(direction), direction);
    return direction;
  }

  // The first direction found is often barely negative. A few steps of descent make it worth following.
  Vector polished(Vector direction) {
    RitzBasis basis(*hessian_.product, nullptr);
    if (!direction || !basis.add(normalized(std::move(direction)))) return {};
    for (int iteration = 0; iteration < kPolishIterations; ++iteration) {
      if (basis.size() == 3) basis.shrink(1);
      Vector residual = basis.residual(basis.vector());
      if (norm2(residual) <= 0.1 * std::abs(basis.value())) break;
      if (preconditioner_ != nullptr) preconditioner_->multiply(clone(residual), residual);
      if (!basis.add(normalized(std::move(residual)))) break;
    }
    if (!(basis.value() < -margin_ / 2)) return {};
    session_.statistics().smallest_eigenvalue = basis.value();
    return normalized(basis.vector());
  }

  Session &session_;
  LocalModel &model_;
  const Hessian &hessian_;
  const Vector *free_;
  Space space_;
  const Operator *preconditioner_;
  Vector signed_sums_;  // H times a vector of ones, once that is known
  double margin_ = 0;
};

}  // namespace

Vector negative_curvature_direction(Session &session, LocalModel &model, const Operator *approximate_inverse) {
  const Vector *free = model.mask();
  if (free != nullptr && max_entry(*free) == 0) return {};
  const Hessian &hessian = model.system();
  if (session.settings().subproblem.curvature_check == CurvatureCheck::kCheap ||
      hessian.product->space().level() > 0)
    return CheapCheck(session, model, approximate_inverse).run();

  Eigenpair pair =
      accurate_lowest_pair(session, free != nullptr ? with_held_unknowns_stiff(hessian, *free) : hessian,
                           session.settings().subproblem.max_iterations);
  const double error = hessian.entries_are_exact() ? pair.noise * hessian.relative_error / kEpsilon : pair.noise;
  if (pair.value >= -kErrorFactor * error) return {};
  if (free != nullptr) multiply_entries(*free, pair.vector, pair.vector);
  return std::move(pair.vector);
}

}  // namespace mlopt
