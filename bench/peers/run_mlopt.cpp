// One cold solve by mlopt. The clock runs from the creation of the problem's handle to the solution.
#include <cstdio>

#include "gallery/solver.hpp"
#include "measurement.hpp"

namespace mlopt::bench {
namespace {

Measurement minimize(const Problem &problem, const Request &request, std::vector<double> &x) {
  const Stopwatch stopwatch;
  const gallery::Binding binding(problem, request.supply);
  gallery::Solver solver(binding, request.options);
  if (solver.minimize(x) != MLOPT_SUCCESS) std::fprintf(stderr, "%s\n", mlopt_last_error());
  return {stopwatch.seconds(), solver.statistic("callback_seconds"), peak_bytes(), solver.statistic("iterations"),
          solver.statistic("work")};
}

void solve(const Request &request) {
  const auto problem = gallery::make_problem(request.name, request.size, request.parameters);
  std::vector<double> x(problem->unknowns());
  report(*problem, x, minimize(*problem, request, x));
}

}  // namespace
}  // namespace mlopt::bench

int main(int argc, char **argv) { return mlopt::bench::run_program(argc, argv, mlopt::bench::solve); }
