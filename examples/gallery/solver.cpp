#include "gallery/solver.hpp"

namespace mlopt::gallery {

Solver::Solver(const Binding &binding, const std::vector<std::string> &options) {
  mlopt_solver *handle = nullptr;
  check(mlopt_solver_create(binding.get(), &handle));
  handle_.reset(handle);
  for (const std::string &option : options) check(mlopt_solver_set_options(handle, option.c_str()));
}

int Solver::minimize(std::vector<double> &x) {
  const int status = mlopt_minimize(get(), x.data());
  check(status);
  return status;
}

double Solver::statistic(const char *name) const {
  double value = 0;
  check(mlopt_solver_get_statistic(get(), name, &value));
  return value;
}

double Solver::level_statistic(const char *name, int level) const {
  double value = 0;
  check(mlopt_solver_get_level_statistic(get(), name, level, &value));
  return value;
}

std::string Solver::text_statistic(const char *name) const {
  const char *value = nullptr;
  check(mlopt_solver_get_text_statistic(get(), name, &value));
  return value;
}

}  // namespace mlopt::gallery
