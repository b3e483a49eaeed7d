// The options of L-BFGS.
#pragma once

namespace mlopt {

enum class SecantPairs { kAuto, kFull, kLocal, kMemoryless, kNone };
enum class SecantOrder { kFineFirst, kCoarseFirst };
// What a smoothed pair says: H Sy = Ss, or that Ss is an eigenvector, with one of four estimates of its eigenvalue.
enum class SecantEquation { kSecant, kRayleigh, kHarmonic, kMixedRayleigh, kMixedHarmonic };
enum class InitialMatrixKind { kAuto, kScalar, kMultilevel };

struct LbfgsSettings {
  int memory = 9;  // exact and smoothed pairs together
  InitialMatrixKind initial_matrix = InitialMatrixKind::kAuto;
  SecantPairs pairs = SecantPairs::kAuto;
  SecantOrder order = SecantOrder::kFineFirst;
  SecantEquation equation = SecantEquation::kSecant;
  double collinearity = 1;  // a smoothed step is dropped if its cosine with another exceeds this
  double curvature = 1e-6;  // or if its cosine with its own change of gradient is below this
  int levels = 0;           // the finest included; 0 is all

  bool smooths_pairs() const { return pairs != SecantPairs::kAuto && pairs != SecantPairs::kNone; }
  // Naming a selection of pairs gives the published method, which starts from a multiple of the identity.
  bool multilevel_initial_matrix() const {
    return initial_matrix == InitialMatrixKind::kAuto ? pairs == SecantPairs::kAuto
                                                      : initial_matrix == InitialMatrixKind::kMultilevel;
  }
};

}  // namespace mlopt
