// Regenerates the RMTR report's tables as Markdown, with each of our counts before the printed one.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <map>
#include <stdexcept>

#include "gallery/catalog.hpp"
#include "gallery/solver.hpp"
#include "printed.hpp"

namespace mlopt::papers {
namespace {

constexpr int kLevelsShown = 4;
constexpr int kQuickSizes = 3;
// Mesh refinement is not run at the next size after this cost, since that can be 16 times as much.
constexpr double kDearestCost = 2e9;

int64_t size_at(std::size_t column) { return (int64_t{16} << column) - 1; }

struct Result {
  int status = 0;
  double cost = 0;                                      // work times unknowns
  std::array<ByKernel<double>, kLevelsShown> levels{};  // the finest first
};

Result solve(const PrintedProblem &printed, const std::string &method, int64_t size) {
  const auto problem = gallery::make_problem(printed.gallery_name, {size});
  const gallery::Binding binding(*problem);
  std::vector<std::string> options = options_for(method);
  // The report stops on the gradient alone, so the work of the final curvature check is left out.
  options.insert(options.end(), {"gradient_norm=maximum", "curvature_check=off", "max_iterations=5000"});
  gallery::Solver solver(binding, options);
  const double tolerance = printed.tolerance / std::pow(static_cast<double>(size + 1), printed.scaling_power);
  gallery::check(mlopt_solver_set_option_real(solver.get(), "gradient_atol", tolerance));

  std::vector<double> x = problem->random_start(0);
  Result result{solver.minimize(x)};
  result.cost = solver.statistic("work") * static_cast<double>(x.size());
  const bool smooths = solver.text_statistic("method") == "rmtr";
  const ByKernel<const char *> names = {smooths ? "smoothing_sweeps" : "hessian_products", "objective_evaluations",
                                        "gradient_evaluations", "hessian_evaluations"};
  for (int level = 0; level < std::min<double>(kLevelsShown, solver.statistic("levels")); ++level) {
    for (int kernel = 0; kernel < kKernelCount; ++kernel)
      result.levels[level][kernel] = solver.level_statistic(names[kernel], level);
  }
  return result;
}

class Tables {
 public:
  Tables(bool quick, std::vector<PrintedProblem> problems) : quick_(quick), problems_(std::move(problems)) {}

  void print_by_size(const char *title, Kernel kernel, bool quadratic) {
    const std::size_t columns = quick_ ? kQuickSizes : 7;
    std::printf("\n### %s\n\n| Problem | Method |", title);
    for (std::size_t column = 0; column < columns; ++column)
      std::printf(" %d |", static_cast<int>(size_at(column)));
    print_rule(columns + 2);
    for (const PrintedProblem &problem : problems_) {
      if (problem.methods.front().counts[kObjective].empty() != quadratic) continue;
      for (const PrintedRun &run : problem.methods) {
        std::printf("| %s | %s |", problem.name.c_str(), run.name.c_str());
        for (std::size_t column = 0; column < columns; ++column) {
          const std::vector<int> &counts = run.counts[kernel];
          const std::string text =
              column < counts.size() ? cell(result(problem, run.name, column), 0, kernel, counts[column]) : "";
          std::printf(" %s |", text.c_str());
        }
        end_row();
      }
    }
  }

  // Cycles on each of the four finest levels, and evaluations on the finest.
  void print_variants(const PrintedProblem &problem) {
    const std::size_t column = quick_ ? kQuickSizes - 1 : problem.methods.front().counts[kSweeps].size() - 1;
    std::printf("\n### Variants on %s at %d\n\n| Variant |", problem.name.c_str(),
                static_cast<int>(size_at(column)));
    for (int level = kLevelsShown - 1; level >= 0; --level)
      std::printf(" Cycles at %d |", static_cast<int>(size_at(column) >> level));
    std::printf(" f | g | H |");
    print_rule(kLevelsShown + kKernelCount);
    for (const PrintedRun &run : problem.variants) {
      const Result &ours = result(problem, run.name, column);
      const auto print = [&](int level, int kernel) {
        const std::vector<int> &counts = run.counts[kernel];
        const int printed = quick_ || counts.empty() ? -1 : counts[kLevelsShown - 1 - level];
        std::printf(" %s |", cell(ours, level, kernel, printed).c_str());
      };
      std::printf("| %s |", run.name.c_str());
      for (int level = kLevelsShown - 1; level >= 0; --level) print(level, kSweeps);
      for (const Kernel kernel : {kObjective, kGradient, kHessian}) print(0, kernel);
      end_row();
    }
  }

  const std::vector<PrintedProblem> &problems() const { return problems_; }
  bool all_converged() const {
    return std::all_of(results_.begin(), results_.end(),
                       [](const auto &entry) { return entry.second.status == 0; });
  }

 private:
  static std::string cell(const Result &ours, int level, int kernel, int printed) {
    const std::string count = ours.cost < HUGE_VAL ? std::to_string(std::llround(ours.levels[level][kernel])) : "-";
    return count + (ours.status != 0 ? "*" : "") + (printed >= 0 ? " (" + std::to_string(printed) + ")" : "");
  }
  static void end_row() {
    std::printf("\n");
    std::fflush(stdout);
  }
  static void print_rule(std::size_t columns) {
    std::printf("\n|");
    for (std::size_t column = 0; column < columns; ++column) std::printf("---|");
    end_row();
  }
  const Result &result(const PrintedProblem &problem, const std::string &method, std::size_t column) {
    const std::string key = problem.name + " " + method + " " + std::to_string(column);
    if (results_.contains(key)) return results_[key];
    const bool too_dear = method == "MR" && column > 0 && result(problem, method, column - 1).cost > kDearestCost;
    results_[key] = too_dear ? Result{.cost = HUGE_VAL} : solve(problem, method, size_at(column));
    return results_[key];
  }

  bool quick_;
  std::vector<PrintedProblem> problems_;
  std::map<std::string, Result> results_;
};

Tables requested_tables(const std::vector<std::string> &arguments) {
  const std::vector<PrintedProblem> &all = printed_problems();
  std::vector<PrintedProblem> chosen;
  bool quick = false;
  for (const std::string &argument : arguments) {
    const auto named = std::find_if(all.begin(), all.end(), [&](const auto &one) { return one.name == argument; });
    if (named != all.end()) {
      chosen.push_back(*named);
    } else if (argument == "--quick") {
      quick = true;
    } else {
      throw std::invalid_argument("usage: mlopt-papers-rmtr [--quick] [DN] [Q2] [Q3] [Surf] [Inv] [Opt] [NC]");
    }
  }
  return {quick, chosen.empty() ? all : chosen};
}

}  // namespace
}  // namespace mlopt::papers

int main(int argc, char **argv) {
  using namespace mlopt::papers;
  try {
    Tables tables = requested_tables({argv + 1, argv + argc});
    std::printf("Our counts, with the printed ones in brackets. Sizes are unknowns a side.\n");
    tables.print_by_size("Table 4.1: cycles or products on the quadratic problems", kSweeps, true);
    tables.print_by_size("Table 4.2: cycles or products on the other problems", kSweeps, false);
    tables.print_by_size("Table 4.3: evaluations of f", kObjective, false);
    tables.print_by_size("Table 4.4: evaluations of g", kGradient, false);
    tables.print_by_size("Table 4.5: evaluations of H", kHessian, false);
    for (const PrintedProblem &problem : tables.problems())
      if (!problem.variants.empty()) tables.print_variants(problem);
    if (tables.all_converged()) return 0;
    std::printf("\nA solve marked * stopped short of the tolerance.\n");
    return 1;
  } catch (const std::exception &error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  }
}
