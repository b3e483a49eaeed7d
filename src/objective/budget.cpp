#include "objective/budget.hpp"

#include <chrono>

#include "linalg/error.hpp"

namespace mlopt {
namespace {

double now() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

}  // namespace

Budget::Budget(Index max_evaluations, double max_seconds)
    : max_evaluations_(max_evaluations), max_seconds_(max_seconds), origin_(now()) {}

double Budget::seconds() const { return now() - origin_; }

void Budget::check_time(const Space &space) const {
  if (max_seconds_ < kInfinity && space.on_any_process(seconds() >= max_seconds_)) {
    fail(MLOPT_STOP_TIME, "stopped at the time limit, max_seconds = ", max_seconds_);
  }
}

void Budget::spend_evaluation(const Space &space) {
  if (evaluations_ > 0) check_time(space);  // the start is always evaluated
  if (space.level() > 0) return;
  if (evaluations_ >= max_evaluations_) {
    fail(MLOPT_STOP_EVALUATIONS, "stopped at the evaluation limit, max_evaluations = ", max_evaluations_);
  }
  ++evaluations_;
}

}  // namespace mlopt
