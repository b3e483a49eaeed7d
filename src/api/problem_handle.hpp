// A problem's handle. Its solvers share its state, so handles can be destroyed in any order. A change replaces the
// whole description, so a failed one leaves no trace and a running solve keeps the one it began with.
#pragma once

#include <memory>
#include <mutex>

#include "api/boundary.hpp"
#include "api/description.hpp"

namespace mlopt {

class SharedDescription {
 public:
  explicit SharedDescription(Description description)
      : current_(std::make_shared<const Description>(std::move(description))) {}

  std::shared_ptr<const Description> snapshot() const {
    const std::lock_guard lock(mutex_);
    return current_;
  }
  void replace(Description description) {
    auto next = std::make_shared<const Description>(std::move(description));
    const std::lock_guard lock(mutex_);
    current_.swap(next);
  }

 private:
  mutable std::mutex mutex_;
  std::shared_ptr<const Description> current_;
};

}  // namespace mlopt

struct mlopt_problem {
  std::shared_ptr<mlopt::SharedDescription> state;
};

namespace mlopt {

// Runs the body of a C call that reads a problem, or that edits a copy of it.
template <class Body>
int inspect_problem(const mlopt_problem *problem, const Body &body, const char *call = __builtin_FUNCTION()) {
  return guarded([&] { body(*required(problem, "problem")->state->snapshot()); }, call);
}

template <class Body>
int change_problem(mlopt_problem *problem, const Body &body, const char *call = __builtin_FUNCTION()) {
  const auto edit_copy = [&](Description description) {
    body(description);
    problem->state->replace(std::move(description));
  };
  return inspect_problem(problem, edit_copy, call);
}

}  // namespace mlopt
