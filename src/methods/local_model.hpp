// The quadratic model near the iterate, with the means to minimize it: the Hessian H, a damped form
// A = H + stiffness L + mass I for the graph Laplacian L, a mask of free unknowns, and a multigrid cycle for A.
#pragma once

#include "methods/session.hpp"
#include "smoothers/adaptive_cycle.hpp"
#include "subproblem/truncated_cg.hpp"

namespace mlopt {

struct Damping {
  double stiffness = 0;
  double mass = 0;

  bool any() const { return stiffness > 0 || mass > 0; }
  bool operator==(const Damping &other) const = default;
};

class LocalModel {
 public:
  // `rule_report`, unless it is null, is kept at the name of the cycle's rule of coarsening.
  LocalModel(Session &session, int level, Objective &objective, HessianNeed need,
             std::string *rule_report = nullptr);

  // The iterate has moved by this share of its size, and the gradient has strayed from the model's by this share.
  void note_move(double distance = kInfinity, double mismatch = kInfinity);
  bool is_current() const { return hessian_.product && distance_ == 0; }
  // Whether a new Hessian would differ too little to be worth its cost.
  bool is_nearly_current() const;
  // Takes the Hessian at the iterate, unless it is current.
  void update(const Iterate &iterate);
  void set_damping(const Damping &damping);
  // 1 for a free unknown and 0 for a held one. An empty mask frees all.
  void set_mask(Vector mask);

  const Hessian &hessian() const { return hessian_; }
  const Hessian &damped();
  // Damped and masked.
  const Hessian &system();
  const Vector *mask() const { return mask_ ? &mask_ : nullptr; }
  // Built if need be. Null if the Hessian has no entries.
  const MultigridCycle *cycle();
  bool cycle_is_galerkin() const { return cycle_.is_galerkin(); }
  // The Galerkin hierarchy of the damped Hessian, which must have entries.
  Hierarchy damped_hierarchy() { return cycle_.hierarchy_of(damped().entries); }

  // Conjugate gradients on the system, for a gradient g at x that is zero at held unknowns. The cycle, if there is
  // one, replaces the settings' preconditioner, and if `adapts` is changed when it converges slowly.
  CgResult solve(const Vector &x, const Vector &g, CgSettings settings, bool adapts = true);
  // The largest condition number of the preconditioned system that these solves have seen, or infinity.
  double known_condition() const { return condition_ > 0 ? condition_ : kInfinity; }

 private:
  Vector slope_without_curvature(const Vector &g);
  void ignore_rounding(const Vector &x, CgSettings &settings);
  void release_system();

  Session &session_;
  Objective &objective_;
  HessianNeed need_;
  std::string *rule_report_;
  double distance_ = 0;  // these two add up since the Hessian was taken
  double mismatch_ = 0;
  Hessian hessian_;
  Damping damping_;
  Hessian damped_;
  Vector mask_;
  Hessian system_;
  bool diagonal_is_positive_ = false;  // the system's, once that is known
  double largest_diagonal_ = 0;
  AdaptiveCycle cycle_;
  double condition_ = 0;
};

}  // namespace mlopt
