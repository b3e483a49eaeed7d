#include "subproblem/shifted_hessian.hpp"

namespace mlopt {

ShiftedHessian::ShiftedHessian(Spectrum &spectrum, int depth, double shift)
    : spectrum_(spectrum), depth_(depth), shift_(shift), product_(spectrum.pencil.hessian(0), shift) {
  prepare();
}

void ShiftedHessian::prepare() {
  const Pencil &pencil = spectrum_.pencil;
  cycle_ = pencil.cycle(depth_, shift_);
  if (!cycle_ || pencil.proved_lowest() + shift_ > 1e-12 * pencil.magnitude()) return;
  const Vector diagonal = cycle_->hierarchy().matrix(0).diagonal();
  const double lowest = min_entry(diagonal);
  if (!pencil.has_exact_entries(depth_)) {
    if (lowest <= 0) cycle_.reset();                        // it would not be positive definite
  } else if (lowest < 0 || (lowest == 0 && depth_ == 0)) {  // a coarse level may have unused unknowns
    witness_ = axis_vector(diagonal.space(), index_of_min(diagonal));
  } else {
    witness_ = cycle_->negative_direction();
  }
}

const Operator &ShiftedHessian::matrix() const {
  if (cycle_ && spectrum_.pencil.has_exact_entries(depth_)) return cycle_->hierarchy().matrix(0);
  return product_;
}

CgResult ShiftedHessian::minimize(const Vector &g, CgSettings settings) {
  settings.is_done = [this, is_done = settings.is_done](const CgProgress &progress, const Vector &s, double length,
                                                        const Vector &direction) {
    spectrum_.limits.check_time();
    return is_done && is_done(progress, s, length, direction);
  };
  CgResult result;
  int iterations = 0;
  while (!witness_) {
    // A coarse level only supplies a guess, so it is not worth a better hierarchy.
    const int patience = depth_ > 0 ? 40 : spectrum_.pencil.patience();
    settings.preconditioner = cycle_.get();
    settings.max_iterations = std::min(spectrum_.limits.max_iterations, patience);
    result = truncated_cg(matrix(), g, settings);
    iterations += result.progress.iterations;
    if (depth_ > 0) break;
    if (result.end == CgEnd::kIterationLimit && settings.max_iterations == patience) {
      cycle_.reset();
      spectrum_.rqmg.use_next_rule(shift_);
      prepare();
    } else if (result.end == CgEnd::kBreakdown && cycle_) {
      cycle_.reset();
    } else {
      break;
    }
  }
  if (witness_) {
    result.end = CgEnd::kNegativeCurvature;
    result.direction = clone(witness_);
  }
  if (result.end == CgEnd::kNegativeCurvature) spectrum_.rqmg.offer(depth_, std::move(result.direction));
  result.progress.iterations = iterations;
  return result;
}

}  // namespace mlopt
