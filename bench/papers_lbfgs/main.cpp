// Regenerates the multi-secant report's counts as Markdown, with each of ours before the printed one. With --time
// it instead times the default, a multi-secant form and plain L-BFGS.
#include <algorithm>
#include <cstdio>
#include <stdexcept>

#include "cases.hpp"
#include "gallery/catalog.hpp"
#include "gallery/solver.hpp"

namespace mlopt::multi_secant {
namespace {

using Options = std::vector<std::string>;

// The default must not need more than this many times the evaluations of plain L-BFGS.
constexpr double kLargestLoss = 1.2;

struct Result {
  bool converged;
  double evaluations;
  double iterations;
  double seconds;
};

Options published_options(const Case &test, const char *equation) {
  return {std::string("secant_pairs=") + test.best.pairs,
          std::string("secant_order=") + test.best.order,
          std::string("secant_collinearity=") + test.best.collinearity,
          std::string("secant_equation=") + equation,
          "secant_levels=" + std::to_string(test.coarse_levels + 1),
          "lbfgs_memory=" + std::to_string(test.memory)};
}

Options plain_options(const Case &test) {
  return {"secant_pairs=none", "lbfgs_memory=" + std::to_string(test.memory)};
}

// As in the report: on the finest level alone, and to a tolerance on the gradient with no further check.
Result solve(const Case &test, bool quick, Options options) {
  gallery::Parameters parameters;
  if (std::string(test.gallery_name) == "deblur") parameters["weight"] = 0.1;
  const auto problem = gallery::make_problem(test.gallery_name, {quick ? test.quick_size : test.size}, parameters);
  const gallery::Binding binding(*problem, {.hessian = gallery::Hessian::kGradient, .finest_only = true});
  options.insert(options.end(), {"method=lbfgs", "curvature_check=off", "max_iterations=20000",
                                 std::string("gradient_atol=") + test.tolerance});
  gallery::Solver solver(binding, options);
  std::vector<double> x = test.random_start ? problem->random_start(0) : std::vector<double>(problem->unknowns());
  const int status = solver.minimize(x);
  return {status == MLOPT_SUCCESS, solver.statistic("gradient_evaluations"), solver.statistic("iterations"),
          solver.statistic("seconds")};
}

bool print_counts(const std::vector<Case> &cases, bool quick) {
  std::printf("### Multi-secant L-BFGS: evaluations, with the printed ones in brackets%s\n\n",
              quick ? " (those are at larger sizes)" : "");
  std::printf(
      "| Problem | Size | Default | Plain | The report's best variant | Secant | (5.1) | (4.4) | (5.2) | (4.5) |\n"
      "|---|---|---|---|---|---|---|---|---|---|\n");
  bool passed = true;
  for (const Case &test : cases) {
    const auto cell = [&](Options options, int printed) {
      const Result result = solve(test, quick, std::move(options));
      std::printf(" %.0f%s", result.evaluations, result.converged ? "" : " (stopped short)");
      if (printed > 0) std::printf(" (%d)", printed);
      std::printf(" |");
      std::fflush(stdout);
      passed = passed && result.converged;
      return result.evaluations;
    };
    std::printf("| %s | %d |", test.name, static_cast<int>(quick ? test.quick_size : test.size));
    const double by_default = cell({}, 0);
    const double plain = cell(plain_options(test), test.plain);
    std::printf(" %s, %s, %s |", test.best.pairs, test.best.order, test.best.collinearity);
    cell(published_options(test, "secant"), test.secant);
    for (size_t i = 0; i < kEigenvalueEquations.size(); ++i)
      cell(published_options(test, kEigenvalueEquations[i]), test.eigenvalue[i]);
    std::printf("\n");
    passed = passed && by_default <= kLargestLoss * plain;
  }
  if (!passed)
    std::printf("\nA solve stopped short, or the default took over %g times plain's count.\n", kLargestLoss);
  return passed;
}

bool print_times(const std::vector<Case> &cases, bool quick) {
  std::printf("| Problem | Form | Evaluations | Seconds | Milliseconds an iteration |\n|---|---|---|---|---|\n");
  bool passed = true;
  for (const Case &test : cases) {
    for (const auto &[form, options] : {std::pair{"default", Options{}},
                                        {test.best.pairs, published_options(test, "secant")},
                                        {"plain", plain_options(test)}}) {
      const Result result = solve(test, quick, options);
      std::printf("| %s | %s | %.0f%s | %.3g | %.3g |\n", test.name, form, result.evaluations,
                  result.converged ? "" : " (stopped short)", result.seconds,
                  1e3 * result.seconds / result.iterations);
      std::fflush(stdout);
      passed = passed && result.converged;
    }
  }
  return passed;
}

bool run(const std::vector<std::string> &arguments) {
  bool quick = false;
  bool timed = false;
  std::vector<Case> cases;
  for (const std::string &word : arguments) {
    const auto *named =
        std::find_if(kCases.begin(), kCases.end(), [&](const Case &one) { return word == one.name; });
    if (named != kCases.end()) {
      cases.push_back(*named);
    } else if (word == "--quick" || word == "--time") {
      (word == "--quick" ? quick : timed) = true;
    } else {
      throw std::invalid_argument(
          "usage: mlopt-papers-lbfgs [--quick] [--time] [DN] [Q2D] [MS] [BR] [IP] [MT] [DAHNL] [DASW]");
    }
  }
  if (cases.empty()) cases.assign(kCases.begin(), kCases.end());
  return timed ? print_times(cases, quick) : print_counts(cases, quick);
}

}  // namespace
}  // namespace mlopt::multi_secant

int main(int argc, char **argv) {
  try {
    return mlopt::multi_secant::run({argv + 1, argv + argc}) ? 0 : 1;
  } catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
