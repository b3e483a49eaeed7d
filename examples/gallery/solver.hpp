// An mlopt_solver that frees itself, and throws std::runtime_error where the C interface returns an error.
#pragma once

#include "gallery/binding.hpp"

namespace mlopt::gallery {

class Solver {
 public:
  // Each option is written name=value.
  explicit Solver(const Binding &binding, const std::vector<std::string> &options = {});

  mlopt_solver *get() const { return handle_.get(); }

  // Returns MLOPT_SUCCESS or the reason for an early stop.
  int minimize(std::vector<double> &x);

  double statistic(const char *name) const;
  double level_statistic(const char *name, int level) const;
  std::string text_statistic(const char *name) const;

 private:
  std::unique_ptr<mlopt_solver, void (*)(mlopt_solver *)> handle_{nullptr, mlopt_solver_destroy};
};

}  // namespace mlopt::gallery
