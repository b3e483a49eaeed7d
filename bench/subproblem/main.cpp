// The benchmarks of the exact subproblem solvers and the curvature check. Each prints a Markdown table.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <limits>
#include <stdexcept>

#include "gallery/catalog.hpp"
#include "gallery/solver.hpp"

namespace {

using namespace mlopt::gallery;
using Options = std::vector<std::string>;

constexpr const char *kUsage =
    "usage: mlopt-bench-subproblem PART [SIZE]\n"
    "  table   Table 5.1 of Toint, Tomanos and Weber Mendonca, beside their counts (SIZE 63)\n"
    "  mms     mms and the smallest eigenvalue on an indefinite cube, at SIZE (63) and 2 SIZE + 1\n"
    "  ms      ms on the smaller of those cubes, which takes minutes at 63\n"
    "  check   the curvature check's share of convex solves (SIZE 1023)\n";

std::string option(const char *name, double value) {
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), "%s=%.17g", name, value);
  return text.data();
}

struct PrintedRow {
  const char *problem;
  const char *printed_name;
  int power_of_spacing;  // turns a gradient with the unscaled stencil into the gallery's
  // For each variant: multiplier updates, restrictions and iterations.
  std::array<std::array<double, 3>, 3> counts;
};

bool print_table(int64_t size) {
  const std::array<PrintedRow, 4> rows{{
      {"poisson3d", "3D-1", 1, {{{17.3, 65.6, 5}, {9.2, 46.4, 5}, {7.5, 34.1, 5}}}},
      {"varcoef3d", "3D-2", 1, {{{17.2, 85.8, 6}, {11.2, 72.8, 7}, {11.1, 59.4, 6}}}},
      {"convection3d", "C-D", -1, {{{17.3, 73.3, 6}, {8.6, 53.6, 6}, {7.9, 42.0, 6}}}},
      {"bv3d", "BV", -1, {{{41.0, 474.4, 18}, {23.9, 279.2, 20}, {30.3, 313.6, 18}}}},
  }};
  const std::array<std::string, 3> variants{"naive", "secant", "newton"};
  std::puts("| Problem | Variant | Updates | printed | Restrictions | printed | Iterations | printed | Status |");
  std::puts("|---|---|---|---|---|---|---|---|---|");
  bool converged = true;
  for (const PrintedRow &row : rows) {
    const auto problem = make_problem(row.problem, {size});
    const Binding binding(*problem, {.finest_only = true});
    const double tolerance = 1e-6 * std::pow(static_cast<double>(size + 1), -row.power_of_spacing);
    for (std::size_t v = 0; v < variants.size(); ++v) {
      Solver solver(binding, {"method=newton", "subproblem=mms", "mms_variant=" + variants[v], "mms_sweeps=5",
                              "start=given", "initial_radius=1", "line_search=0", "hessian_reuse=0",
                              "curvature_check=off", option("gradient_atol", tolerance)});
      std::vector<double> x(problem->unknowns());
      const int status = solver.minimize(x);
      converged = converged && status == MLOPT_SUCCESS;
      const auto [updates, restrictions, iterations] = row.counts[v];
      std::printf("| %s (%s) | %s | %.1f | %.1f | %.1f | %.1f | %.0f | %.0f | %s |\n", row.problem,
                  row.printed_name, variants[v].c_str(), solver.statistic("multiplier_updates"), updates,
                  solver.statistic("restriction_work"), restrictions, solver.statistic("iterations"), iterations,
                  mlopt_status_text(status));
      std::fflush(stdout);
    }
  }
  return converged;
}

// H discretizes -Laplacian - 100, which has seven negative eigenvalues. The lowest eigenvector is even about the
// centre, so a gradient that is odd makes the hard case.
class IndefiniteCube {
 public:
  IndefiniteCube(int64_t side, bool hard) : side_(side), hard_(hard), result_(side * side * side) {
    const double h = 1 / static_cast<double>(side + 1);
    SparseRows lower;
    std::vector<double> g;
    for (int64_t i = 0; i < side * side * side; ++i) {
      const std::array<int64_t, 3> node{i % side, i / side % side, i / (side * side)},
          strides{1, side, side * side};
      for (int axis = 0; axis < 3; ++axis) {
        if (node[axis] == 0) continue;
        lower.columns.push_back(i - strides[axis]);
        lower.values.push_back(-1 / (h * h));
      }
      lower.columns.push_back(i);
      lower.values.push_back(6 / (h * h) - 100);
      lower.row_start.push_back(static_cast<int64_t>(lower.columns.size()));
      const double x = h * static_cast<double>(node[0] + 1), y = h * static_cast<double>(node[1] + 1);
      g.push_back(50 * std::pow(h, 1.5) * (hard ? x - 0.5 : x) * (1 + y));
    }
    const std::array<int64_t, 3> shape{side, side, side};
    mlopt_problem *problem = nullptr;
    check(mlopt_problem_create_grid(3, shape.data(), 1, &problem));
    problem_.reset(problem);
    check(mlopt_problem_set_quadratic(problem, lower.row_start.data(), lower.columns.data(), lower.values.data(),
                                      g.data()));
  }

  // The best time of some runs, each on a new solver. No method stands for the eigenvalue.
  bool print_row(const char *method, int runs) {
    double seconds = std::numeric_limits<double>::infinity(), value = 0, work = 0;
    int status = 0;
    for (int run = 0; run < runs; ++run) {
      mlopt_solver *solver = nullptr;
      check(mlopt_solver_create(problem_.get(), &solver));
      if (method != nullptr) {
        check(mlopt_solver_set_option(solver, "subproblem", method));
        check(status = mlopt_trust_region_step(solver, nullptr, 1, result_.data()));
        check(mlopt_solver_get_statistic(solver, "model_value", &value));
      } else {
        check(status = mlopt_smallest_eigenpair(solver, nullptr, &value, nullptr));
      }
      double taken = 0;
      check(mlopt_solver_get_statistic(solver, "seconds", &taken));
      check(mlopt_solver_get_statistic(solver, "work", &work));
      seconds = std::min(seconds, taken);
      mlopt_solver_destroy(solver);
    }
    const char *kind = hard_ ? "hard" : "easy";
    std::printf("| %d^3 | %s | %s | %.12g | %.0f | %.3g | %.0f |\n", static_cast<int>(side_),
                method != nullptr ? method : "RQMG", method != nullptr ? kind : "eigenvalue", value, work, seconds,
                1e9 * seconds / static_cast<double>(result_.size()));
    std::fflush(stdout);
    return status == MLOPT_SUCCESS;
  }

 private:
  int64_t side_;
  bool hard_;
  std::vector<double> result_;
  std::unique_ptr<mlopt_problem, void (*)(mlopt_problem *)> problem_{nullptr, mlopt_problem_destroy};
};

bool print_cubes(int64_t size, bool direct) {
  std::puts("| Grid | Solver | Case | Value | Work | Seconds | ns an unknown |\n|---|---|---|---|---|---|---|");
  if (direct) return IndefiniteCube(size, false).print_row("ms", 1);
  bool solved = true;
  for (const int64_t side : {size, 2 * size + 1}) {
    IndefiniteCube easy(side, false);
    solved = easy.print_row("mms", 3) && IndefiniteCube(side, true).print_row("mms", 3) &&
             easy.print_row(nullptr, 3) && solved;
  }
  return solved;
}

bool print_check_shares(int64_t size) {
  std::puts("| Problem | Work, off | cheap | Seconds, off | cheap | Added |\n|---|---|---|---|---|---|");
  bool converged = true;
  for (const char *name : {"poisson2d", "bratu", "surface", "jumps", "double-well", "ignition", "elasticity"}) {
    const auto problem = make_problem(name, {size});
    const Binding binding(*problem);
    std::array<double, 2> work{}, seconds{1e300, 1e300};
    for (int run = 0; run < 6; ++run) {
      Solver solver(binding, {run % 2 == 0 ? "curvature_check=off" : "curvature_check=cheap"});
      std::vector<double> x(problem->unknowns(), name == std::string("double-well") ? 1 : 0);
      converged = solver.minimize(x) == MLOPT_SUCCESS && converged;
      work[run % 2] = solver.statistic("work");
      seconds[run % 2] = std::min(seconds[run % 2], solver.statistic("seconds"));
    }
    std::printf("| %s | %.1f | %.1f | %.3f | %.3f | %.0f%% |\n", name, work[0], work[1], seconds[0], seconds[1],
                100 * (seconds[1] / seconds[0] - 1));
    std::fflush(stdout);
  }
  return converged;
}

}  // namespace

int main(int count, char **arguments) try {
  const std::string part = count == 2 || count == 3 ? arguments[1] : "";
  const int64_t size = count == 3 ? std::stoll(arguments[2]) : part == "check" ? 1023 : 63;
  if (size < 1 || size > 10000) throw std::invalid_argument("SIZE must lie between 1 and 10000");
  if (part == "table") return print_table(size) ? 0 : 1;
  if (part == "mms" || part == "ms") return print_cubes(size, part == "ms") ? 0 : 1;
  if (part == "check") return print_check_shares(size) ? 0 : 1;
  std::fputs(kUsage, stderr);
  return 2;
} catch (const std::exception &error) {
  std::fprintf(stderr, "mlopt-bench-subproblem: %s\n%s", error.what(), kUsage);
  return 2;
}
