#include "methods/local_model.hpp"

#include "linalg/composed_operators.hpp"

namespace mlopt {
namespace {

// Below the first, the old coarse matrices still serve. Above the second, not even the old transfers may.
constexpr double kSlightMismatch = 0.05;
constexpr double kGreatMismatch = 0.3;

std::unique_ptr<Matrix> with_damping(const Matrix &matrix, const Damping &damping) {
  std::unique_ptr<Matrix> sum;
  if (damping.stiffness > 0) sum = matrix.plus(damping.stiffness, *matrix.graph_laplacian());
  if (damping.mass > 0) sum = (sum ? *sum : matrix).plus(damping.mass, *matrix.identity());
  return sum;
}

}  // namespace

LocalModel::LocalModel(Session &session, int level, Objective &objective, HessianNeed need,
                       std::string *rule_report)
    : session_(session),
      objective_(objective),
      need_(need),
      rule_report_(rule_report),
      cycle_(session.levels(), level, session.settings().hierarchy, session.experience().coarsening) {}

void LocalModel::release_system() {
  system_ = {};
  diagonal_is_positive_ = false;
}

void LocalModel::note_move(double distance, double mismatch) {
  if (objective_.is_quadratic()) return;
  distance_ += distance;
  mismatch_ += mismatch;
}

bool LocalModel::is_nearly_current() const {
  constexpr Index kCostlySize = 20000;
  const bool costly = objective_.space().global_size() > kCostlySize &&
                      session_.settings().subproblem.curvature_check != CurvatureCheck::kThorough;
  return is_current() || (hessian_.product && costly && distance_ <= 1e-3 && mismatch_ <= 1e-2);
}

void LocalModel::update(const Iterate &iterate) {
  if (is_current()) return;
  if (mismatch_ > kGreatMismatch) {
    cycle_.expect_great_change();
  } else {
    cycle_.is_galerkin() && mismatch_ <= kSlightMismatch ? cycle_.release_top() : cycle_.release();
  }
  release_system();
  hessian_ = damped_ = {};
  hessian_ = objective_.hessian(iterate.x, iterate.g, need_);
  cycle_.note_new_hessian();
  distance_ = mismatch_ = 0;
}

void LocalModel::set_damping(const Damping &damping) {
  if (damping == damping_) return;
  damping_ = damping;
  damped_ = {};
  release_system();
  cycle_.release();
}

void LocalModel::set_mask(Vector mask) {
  if (mask && min_entry(mask) == 1) mask = {};
  if (mask ? mask_ && distance_inf(mask, mask_) == 0 : !mask_) return;
  mask_ = std::move(mask);
  release_system();
  cycle_.release();
}

const Hessian &LocalModel::damped() {
  if (damped_.product) return damped_;
  Hessian sum = hessian_;
  if (damping_.any()) {
    sum.entries = with_damping(*hessian_.entries, damping_);
    sum.product = sum.entries;
    if (!hessian_.entries_are_exact()) {
      sum.product = operator_sum(hessian_.product, sum.entries->plus(-1, *hessian_.entries));
    }
  }
  return damped_ = std::move(sum);
}

const Hessian &LocalModel::system() {
  if (!system_.product) system_ = mask_ ? masked(damped(), mask_) : damped();
  return system_;
}

const MultigridCycle *LocalModel::cycle() {
  if (cycle_.cycle() == nullptr && system().entries) {
    cycle_.build(system_.entries, damped_.entries, system_.relative_error);
    session_.experience().coarsening = cycle_.advice();
    if (rule_report_ != nullptr) *rule_report_ = cycle_.rule_name();
  }
  return cycle_.cycle();
}

// Smoothing leaves alone an unknown whose diagonal entry is not positive, so the cycle would hide its slope.
Vector LocalModel::slope_without_curvature(const Vector &g) {
  if (diagonal_is_positive_ || !system().entries) return {};
  Vector direction = system_.entries->diagonal();
  largest_diagonal_ = norm_inf(direction);
  diagonal_is_positive_ = min_entry(direction) > 0;
  if (diagonal_is_positive_) return {};
  g.space().for_each([&](Index i) { direction[i] = direction[i] > 0 ? 0 : -g[i]; });
  return norm_inf(direction) > 0 ? std::move(direction) : Vector();
}

// An entry of the gradient is wrong by about eps |H_ii x_i|. Following that along a null vector would carry x
// arbitrarily far.
void LocalModel::ignore_rounding(const Vector &x, CgSettings &settings) {
  if (!system().entries) return;
  const auto count = static_cast<double>(x.space().global_size());
  const double suspect_residual = 100 * kEpsilon * largest_diagonal_ * norm_inf(x) * std::sqrt(count);
  settings.is_rounding = [this, &x, suspect_residual](const CgProgress &progress, double slope,
                                                      const Vector &direction) {
    if (progress.residual_norm > suspect_residual) return false;
    Vector errors = system_.entries->diagonal();
    x.space().for_each([&](Index i) { errors[i] *= x[i] * direction[i]; });
    if (slope > 2 * kEpsilon * norm2(errors)) return false;
    // The gradient may be better than that, so a step that matters is taken if its curvature is beyond doubt.
    const double curvature = system_.product->apply_and_dot(direction, errors);
    if (slope * norm_inf(direction) <= 1e-7 * curvature * norm_inf(x)) return true;
    errors = system_.entries->diagonal();
    x.space().for_each([&](Index i) { errors[i] *= direction[i] * direction[i]; });
    return curvature <= 100 * system_.relative_error * norm2(errors);
  };
}

CgResult LocalModel::solve(const Vector &x, const Vector &g, CgSettings settings, bool adapts) {
  if (Vector direction = slope_without_curvature(g)) {
    CgResult result;
    result.step.s = Vector(g.space());
    result.curvature = std::min(0.0, system_.product->apply_and_dot(direction, result.step.s));
    fill(0, result.step.s);
    result.direction = std::move(direction);
    result.end = CgEnd::kNegativeCurvature;
    return result;
  }

  ignore_rounding(x, settings);
  bool slow = false;
  double largest_decrease = 0;
  double digits = 0;
  settings.is_done = [&, is_done = settings.is_done](const CgProgress &progress, const Vector &s, double length,
                                                     const Vector &direction) {
    session_.check_time();
    if (is_done(progress, s, length, direction)) return true;
    largest_decrease = std::max(largest_decrease, progress.last_decrease);
    digits = std::log10(largest_decrease / progress.last_decrease) / 2;
    slow = adapts && cycle_.is_slow(progress.iterations, digits);
    return slow;
  };
  for (int earlier_iterations = 0;; slow = false, largest_decrease = 0) {
    if (cycle() != nullptr) settings.preconditioner = cycle();
    CgResult result = truncated_cg(*system().product, g, settings);
    CgProgress &progress = result.progress;
    if (slow) {  // each change moves on through a finite list
      earlier_iterations += progress.iterations;
      cycle_.change(progress.iterations, digits);
      condition_ = 0;
      continue;
    }
    if (progress.iterations >= 3 && progress.smallest_ritz_value > 0 && !damping_.any()) {
      condition_ = std::max(condition_, progress.largest_ritz_value / progress.smallest_ritz_value);
    }
    progress.iterations += earlier_iterations;
    if (mask_) multiply_entries(mask_, result.step.s, result.step.s);
    if (mask_ && result.direction) multiply_entries(mask_, result.direction, result.direction);
    return result;
  }
}

}  // namespace mlopt
