#include "measurement.hpp"

#include <sys/resource.h>

#include <cmath>
#include <cstdio>
#include <stdexcept>

namespace mlopt::bench {
namespace {

// The feasible step from x[i] that is nearest to `step`.
double feasible_step(const gallery::Bounds &bounds, const std::vector<double> &x, size_t i, double step) {
  if (!bounds.lower.empty()) step = std::max(step, bounds.lower[i] - x[i]);
  if (!bounds.upper.empty()) step = std::min(step, bounds.upper[i] - x[i]);
  return step;
}

// A violated bound counts in the norm too.
double projected_gradient_norm(const Problem &problem, const std::vector<double> &x) {
  const gallery::Bounds bounds = problem.bounds();
  std::vector<double> g(x.size());
  problem.evaluate(x.data(), g.data());
  double sum = 0;
  for (size_t i = 0; i < x.size(); ++i) sum += std::pow(feasible_step(bounds, x, i, -g[i]), 2);
  return std::sqrt(sum);
}

}  // namespace

double peak_bytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024.0 * static_cast<double>(usage.ru_maxrss);
}

double initial_gradient_norm(const Problem &problem) {
  const gallery::Bounds bounds = problem.bounds();
  std::vector<double> x(problem.unknowns());
  for (size_t i = 0; i < x.size(); ++i) x[i] = feasible_step(bounds, x, i, 0);
  return projected_gradient_norm(problem, x);
}

void report(const Problem &problem, const std::vector<double> &x, const Measurement &measurement) {
  const double reduction = projected_gradient_norm(problem, x) / initial_gradient_norm(problem);
  if (!std::isfinite(reduction)) throw std::runtime_error("the gradient's reduction is not a finite number");
  std::printf(
      R"({"unknowns": %zu, "seconds": %.6g, "callback_seconds": %.6g, "peak_bytes": %.0f, "iterations": %g, )"
      R"("work": %.6g, "objective": %.12g, "reduction": %.6g})"
      "\n",
      x.size(), measurement.seconds, measurement.callback_seconds, measurement.peak_bytes, measurement.iterations,
      measurement.work, problem.evaluate(x.data(), nullptr), reduction);
}

double take_option(Request &request, const std::string &name, double otherwise) {
  const auto is_named = [&](const std::string &option) { return option.starts_with(name + "="); };
  for (const std::string &option : request.options) {
    if (is_named(option)) otherwise = std::stod(option.substr(name.size() + 1));
  }
  std::erase_if(request.options, is_named);
  return otherwise;
}

int run_program(int argc, char **argv, void (*solve)(const Request &request)) {
  try {
    const Request request = gallery::parse_request({argv + 1, argv + argc});
    if (request.action != gallery::Action::kSolve || request.seed || !request.files.empty()) {
      throw std::invalid_argument("this program only solves a problem from zero, and saves nothing");
    }
    solve(request);
    return 0;
  } catch (const std::exception &error) {
    std::fprintf(stderr, "%s: %s\n", argv[0], error.what());
    return 1;
  }
}

}  // namespace mlopt::bench
