// mlopt-gallery: solves a gallery problem from the command line.
#include <chrono>
#include <cinttypes>
#include <cstdio>
#include <exception>

#include "gallery/catalog.hpp"
#include "gallery/request.hpp"
#include "gallery/save.hpp"
#include "gallery/solver.hpp"

namespace mlopt::gallery {
namespace {

enum ExitStatus { kConverged = 0, kStopped = 1, kFailed = 2 };

void list_problems() {
  for (const Definition &definition : catalog()) {
    std::printf("%-14s %s (default size %" PRId64 ")\n", definition.name, definition.summary,
                definition.default_size);
    for (const ParameterDefinition &parameter : definition.parameters) {
      std::printf("%17s%s=%g: %s\n", "", parameter.name, parameter.default_value, parameter.help);
    }
  }
}

void list_options() {
  int count = 0;
  check(mlopt_option_count(&count));
  for (int index = 0; index < count; ++index) {
    const char *name = nullptr;
    const char *values = nullptr;
    const char *default_value = nullptr;
    const char *help = nullptr;
    check(mlopt_option_describe(index, &name, &values, &default_value, &help));
    std::printf("%s=%s (%s)\n    %s\n", name, default_value, values, help);
  }
}

void show_statistics(const Solver &solver) {
  int count = 0;
  check(mlopt_statistic_count(&count));
  for (int index = 0; index < count; ++index) {
    const char *name = nullptr;
    const char *kind = nullptr;
    check(mlopt_statistic_describe(index, &name, &kind, nullptr));
    std::printf("%-26s", name);
    if (std::string_view(kind) == "text") {
      std::printf(" %s", solver.text_statistic(name).c_str());
    } else if (std::string_view(kind) == "level") {
      const auto levels = static_cast<int>(solver.statistic("levels"));
      for (int level = 0; level < levels; ++level) std::printf(" %g", solver.level_statistic(name, level));
    } else {
      std::printf(" %.12g", solver.statistic(name));
    }
    std::printf("\n");
  }
}

void describe(const Problem &problem, const Binding &binding) {
  constexpr std::array<const char *, 3> kGiven = {"f and g", "f, g and Hv", "f, g, Hv and the Hessian's entries"};
  std::string shape;
  for (int d = 0; d < problem.grid().dims; ++d) {
    shape += (d == 0 ? " on a grid of " : " x ") + std::to_string(problem.grid().axes[d].count);
  }
  std::printf("%s: %" PRId64 " unknowns%s, given %s on %s\n", problem.definition().name, problem.unknowns(),
              shape.c_str(), kGiven[static_cast<int>(binding.hessian())],
              binding.evaluated_levels() > 1 ? "every level" : "the finest level");
}

void print_line(const char *line, void * /*user*/) {
  std::puts(line);
  std::fflush(stdout);
}

ExitStatus solve(const Request &request) {
  const auto problem = make_problem(request.name, request.size, request.parameters);
  for (const std::string &file : request.files) check_file_name(*problem, file);
  std::vector<double> x =
      request.seed ? problem->random_start(*request.seed) : std::vector<double>(problem->unknowns());
  const Binding binding(*problem, request.supply);
  Solver solver(binding, request.options);
  describe(*problem, binding);
  if (request.action == Action::kCheck) {
    check(mlopt_check_derivatives(solver.get(), x.data()));
    std::puts("the derivatives agree with differences");
    return kConverged;
  }

  if (!request.quiet) check(mlopt_solver_set_log(solver.get(), print_line, nullptr));
  const auto start = std::chrono::steady_clock::now();
  const int status = solver.minimize(x);
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  if (status != MLOPT_SUCCESS) std::printf("%s\n", mlopt_last_error());
  if (request.statistics) show_statistics(solver);
  std::printf("%s: f = %.12g, |g| = %.2e, %g iterations, work %.1f, %.3f s (%.3f s in callbacks)\n",
              mlopt_status_text(status), solver.statistic("objective"), solver.statistic("gradient_norm"),
              solver.statistic("iterations"), solver.statistic("work"), elapsed.count(),
              solver.statistic("callback_seconds"));
  for (const std::string &file : request.files) save(*problem, x, file);
  return status == MLOPT_SUCCESS ? kConverged : kStopped;
}

ExitStatus run(const Request &request) {
  if (request.action == Action::kHelp) {
    std::fputs(usage(), stdout);
  } else if (request.action == Action::kList) {
    list_problems();
  } else if (request.action == Action::kListOptions) {
    list_options();
  } else {
    return solve(request);
  }
  return kConverged;
}

}  // namespace
}  // namespace mlopt::gallery

int main(int argc, char **argv) {
  using namespace mlopt::gallery;
  try {
    return run(parse_request({argv + 1, argv + argc}));
  } catch (const std::bad_alloc &) {
    std::fputs("mlopt-gallery: there is not enough memory for a problem of this size\n", stderr);
  } catch (const std::exception &error) {
    std::fprintf(stderr, "mlopt-gallery: %s\n", error.what());
  }
  return kFailed;
}
