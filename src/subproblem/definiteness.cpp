#include "subproblem/definiteness.hpp"

namespace mlopt {
namespace {

constexpr int kMaxMargins = 6;
constexpr int kMaxDescents = 30;

}  // namespace

Definiteness test_definiteness(Spectrum &spectrum, double shift) {
  const Pencil &pencil = spectrum.pencil;
  if (pencil.proved_lowest() + shift >= 0) return Definiteness::kPositive;
  const Space &space = pencil.hessian(0).space();
  const Eigenpair *pair = spectrum.rqmg.latest(0);
  double margin = pair != nullptr && pair->noise > 0 ? 4 * pair->noise : pencil.least_noise();
  for (int attempt = 0; attempt < kMaxMargins; ++attempt) {
    CgSettings settings;
    settings.relative_residual = convincing_residual(space);
    const CgEnd end =
        ShiftedHessian(spectrum, 0, shift + margin).minimize(random_vector(space, 4 + attempt), settings).end;
    if (end == CgEnd::kConverged) return Definiteness::kPositive;
    if (end != CgEnd::kNegativeCurvature) break;
    // The direction is real only if a descent from it ends clearly below -shift.
    pair = &spectrum.rqmg.refine(0, {0, 1e-2});
    if (pair->value + shift < -pair->noise) return Definiteness::kNegative;
    margin = std::max(8 * margin, 4 * pair->noise);
  }
  return Definiteness::kUnknown;
}

Eigenpair verified_lowest_pair(Spectrum &spectrum, double relative_tolerance) {
  Definiteness found = Definiteness::kNegative;
  for (int descent = 0; descent < kMaxDescents && found == Definiteness::kNegative; ++descent) {
    const Eigenpair &pair = spectrum.rqmg.refine(0, {0, relative_tolerance});
    const double shift = relative_tolerance * std::abs(pair.value) - pair.value;
    found = pair.converged ? test_definiteness(spectrum, shift) : Definiteness::kUnknown;
  }
  const Eigenpair &pair = found == Definiteness::kPositive ? spectrum.rqmg.refine(0, {0, relative_tolerance})
                                                           : *spectrum.rqmg.latest(0);
  return {clone(pair.vector), pair.value, pair.residual, pair.noise,
          pair.converged && found == Definiteness::kPositive};
}

}  // namespace mlopt
