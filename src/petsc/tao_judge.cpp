#include "petsc/tao_judge.hpp"

#include <petsc/private/taoimpl.h>

#include "linalg/box.hpp"
#include "petsc/tao_defaults.hpp"
#include "petsc/vectors.hpp"

namespace mlopt::petsc {
namespace {

// A gradient that has fallen this far is taken for noise if no step lowers f.
constexpr double kNoiseReduction = 1e-8;
// Relative to x, and shorter than the steps of a slow method that is still on its way.
constexpr double kSettledStep = 1e-11;

bool exceeds_evaluation_limit(Tao tao) {
  PetscInt count = 0;
  check(TaoGetCurrentFunctionEvaluations(tao, &count));
  return tao->max_funcs >= 0 && count > tao->max_funcs;
}

bool about_gradient(TaoConvergedReason reason) {
  return reason == TAO_CONVERGED_GATOL || reason == TAO_CONVERGED_GRTOL || reason == TAO_CONVERGED_GTTOL;
}

// A monitor may set a reason on some processes only. Divergence prevails.
TaoConvergedReason shared_reason(const Space &space, TaoConvergedReason reason) {
  std::array<double, 2> extremes{-static_cast<double>(reason), static_cast<double>(reason)};
  space.workspace().communicator->max(extremes);
  return static_cast<TaoConvergedReason>(std::lround(extremes[0] > 0 ? -extremes[0] : extremes[1]));
}

}  // namespace

TaoJudge::TaoJudge(Tao tao, const TaoProblem &problem, bool own_tolerance_set, Settings &settings)
    : tao_(tao),
      problem_(problem),
      settings_(settings),
      own_tolerance_set_(own_tolerance_set),
      tao_tolerance_set_(has_gradient_tolerance(tao) || tao->ops->convergencetest != TaoDefaultConvergenceTest) {
  settings.max_iterations = std::min<Index>(settings.max_iterations, tao->max_it);
  if (tao_tolerance_set_ && !own_tolerance_set) {  // what the inner solves aim at
    settings.gradient_atol = tao->gatol;
    settings.gradient_rtol = tao->gttol;
  }
}

double TaoJudge::residual(const IterationRecord &record, const Iterate &iterate) const {
  if (tao_->gradient_norm == nullptr) return record.gradient_norm;
  const Box *bounds = problem_.bounds.get();
  const Vector projected = bounds != nullptr ? projected_gradient(*bounds, iterate.x, iterate.g) : clone(iterate.g);
  const Handle<Vec> gradient = vec_like(tao_->solution);
  const Handle<Vec> weighted = vec_like(tao_->solution);
  write_vec(projected, gradient);
  check_on_all(comm_of(tao_), MatMult(tao_->gradient_norm, gradient, weighted));
  return std::sqrt(dot(projected, read_vec(projected.space(), weighted)));
}

TaoConvergedReason TaoJudge::consult_tao(const IterationRecord &record, const Iterate &iterate) {
  MPI_Comm comm = comm_of(tao_);
  const double norm = residual(record, iterate);
  write_vec(problem_.held->restored(iterate.x), tao_->solution);
  write_vec(iterate.g, tao_->gradient);
  if (record.step_norm > 0) step_ = record.step_norm;
  tao_->niter = static_cast<PetscInt>(earlier_iterations_ + record.iteration);
  tao_->ksp_its = record.inner_iterations;
  tao_->ksp_tot_its += record.inner_iterations;
  if (std::isfinite(record.radius)) tao_->trust = record.radius;
  tao_->reason = TAO_CONTINUE_ITERATING;

  check(TaoLogConvergenceHistory(tao_, record.f, norm, 0, tao_->ksp_tot_its));
  check_on_all(comm, TaoMonitor(tao_, tao_->niter, record.f, norm, 0, step_));
  if (tao_->ops->convergencetest != nullptr) check_on_all(comm, tao_->ops->convergencetest(tao_, tao_->cnvP));
  // TAO's test stops looking at its limits once the gradient passes.
  if (about_gradient(tao_->reason) && !tao_tolerance_set_ && exceeds_evaluation_limit(tao_)) {
    tao_->reason = TAO_DIVERGED_MAXFCN;
  }
  return tao_->reason = shared_reason(iterate.x.space(), tao_->reason);
}

// Whether the gradient has stopped falling and x moving, as when TAO's absolute tolerance lies below rounding.
bool TaoJudge::has_settled(const IterationRecord &record, const Vector &x) {
  if (record.gradient_norm <= best_gradient_ / 2) {
    best_gradient_ = record.gradient_norm;
    return false;
  }
  return !(record.step_norm > kSettledStep * norm_inf(x));
}

Verdict TaoJudge::operator()(const IterationRecord &record, const Iterate &iterate) {
  if (problem_.held->contradicted_by(iterate.g)) {
    earlier_iterations_ = record.iteration;
    settings_.max_iterations -= record.iteration;
    tao_->ksp_tot_its += record.inner_iterations;
    throw Restart();
  }
  const TaoConvergedReason reason = consult_tao(record, iterate);
  if (reason != TAO_CONTINUE_ITERATING && !about_gradient(reason)) {
    fail(MLOPT_STOP_MONITOR, "stopped by TAO with the reason ", TaoConvergedReasons[reason]);
  }
  if (about_gradient(reason) && tao_tolerance_set_) return Verdict::kConverged;
  if (tao_->ops->update != nullptr) {
    check_on_all(comm_of(tao_), tao_->ops->update(tao_, tao_->niter, tao_->user_update));
  }
  const bool settled = !tao_tolerance_set_ && has_settled(record, iterate.x);
  return about_gradient(reason) || own_tolerance_set_ || settled ? Verdict::kOwnTest : Verdict::kGoOn;
}

TaoConvergedReason TaoJudge::reason(int status) const {
  const TaoConvergedReason latest = tao_->reason;
  switch (status) {
    case MLOPT_SUCCESS:
      if (latest > 0) return latest;
      if (tao_->residual <= settings_.gradient_atol) return TAO_CONVERGED_GATOL;
      // Our test of x is on the length of the next Newton step.
      return settings_.gradient_rtol > 0 ? TAO_CONVERGED_GTTOL : TAO_CONVERGED_STEPTOL;
    case MLOPT_STOP_MONITOR:
      return latest;
    case MLOPT_STOP_ITERATIONS:
      return TAO_DIVERGED_MAXITS;
    case MLOPT_STOP_EVALUATIONS:
      return TAO_DIVERGED_MAXFCN;
    case MLOPT_STOP_NO_PROGRESS:
      // Noise may keep our default test from passing. TAO's then stands, unless only the size of f let it pass.
      if (latest > 0 && !own_tolerance_set_ && tao_->residual <= kNoiseReduction * tao_->gnorm0) return latest;
      return settings_.method == MethodKind::kLbfgs ? TAO_DIVERGED_LS_FAILURE : TAO_DIVERGED_TR_REDUCTION;
    case MLOPT_ERROR_NOT_FINITE:
      return TAO_DIVERGED_NAN;
    default:
      return TAO_DIVERGED_USER;
  }
}

}  // namespace mlopt::petsc
