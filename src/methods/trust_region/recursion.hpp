// RMTR's choice of steps. On every level but the coarsest, smoothing alternates with recursion, which minimizes a
// model on the next level within the caller's trust region and prolongs the result.
#pragma once

#include <array>
#include <deque>

#include "methods/trust_region/coarse_levels.hpp"
#include "methods/trust_region/coarsest_step.hpp"
#include "methods/trust_region/smoothing_step.hpp"
#include "methods/trust_region/subproblem_step.hpp"
#include "methods/trust_region/trust_region_loop.hpp"

namespace mlopt {

class Recursion;

enum class Turn { kSmoothing, kRecursion, kInsteadOfRecursion };

// The iterations of one visit to a level. The top level's visit is the whole solve.
class LevelVisit final : private StepRule {
 public:
  LevelVisit(Recursion &recursion, int depth, const LoopLevel &level, double radius);

  // Smoothing and recursion each have their turn until they succeed or stall. It stalls once both have.
  Outcome advance(Iterate &iterate, double room, IterationRecord &record);
  int turns() const { return turns_; }
  TrustRegionLoop &loop() { return loop_; }

 private:
  TaylorStep step(const TaylorModel &model, double radius) override;

  Recursion &recursion_;
  int depth_;
  TrustRegionLoop loop_;
  std::array<double, 2> radii_;  // for smoothing and for recursion
  double radius_at_turn_;
  int turns_ = 0;  // even for smoothing
  int stalls_ = 0;
  bool recursion_failed_ = false;  // in this turn
};

// What the visits of one solve share.
class Recursion {
 public:
  explicit Recursion(const MethodContext &context);

  const TrustRegionSettings &settings() const { return context_.session.settings().trust_region; }
  // Smoothing needs entries, and so may the solver that takes over where there is only one level.
  HessianNeed need() const { return std::max(HessianNeed::kCheapEntries, one_level_.need()); }
  TaylorStep step(int depth, Turn turn, const TaylorModel &model, double radius);

 private:
  struct Rules {
    explicit Rules(const TrustRegionSettings &settings) : smoothing(settings) {}
    SmoothingStep smoothing;
    CoarsestStep coarsest;
    double visits = 0;  // in the current iteration of the top level
  };

  // Watches the top level's gradient over a number of cycles.
  struct Progress {
    bool is_slow(const TaylorModel &model);
    int cycles = 0;
    double gradient_norm = kInfinity;
  };

  TaylorStep multilevel_step(int depth, Turn turn, const TaylorModel &model, double radius);
  TaylorStep instead_of_recursion(int depth, const TaylorModel &model, double radius);
  TaylorStep recursive_step(int depth, const TaylorModel &model, double radius);
  // Returns the step from the model's origin and what it gained.
  Step minimized(int depth, CoarseModel model, double radius);
  int recursions_for_visit(int depth);
  bool is_within_tolerance(int depth, const Vector &g) const;

  const MethodContext context_;
  std::unique_ptr<CoarseLevels> levels_;
  std::deque<Rules> rules_;  // by depth
  SubproblemStep one_level_;
  SubproblemStep one_level_by_products_;
  Progress progress_;
};

}  // namespace mlopt
