// A program of the first release, which uses every public name of mlopt.hpp.
// Never edit it: if it fails, the header has broken its users.
#include <cmath>
#include <cstdio>
#include <mlopt.hpp>
#include <numeric>
#include <vector>

namespace {

using mlopt::ConstSpan;
using mlopt::Span;

int failures = 0;

void expect(bool holds, int line = __builtin_LINE()) {
  if (holds) return;
  std::fprintf(stderr, "line %d fails\n", line);
  ++failures;
}

// A chain of unit springs, fixed at its low end and pulled by a unit force at its free one: x[i] = i + 1.
void stiffness_times(ConstSpan /*x*/, ConstSpan v, Span hv) {
  for (std::size_t i = 0; i < v.size(); ++i)
    hv[i] = 2 * v[i] - (i > 0 ? v[i - 1] : 0) - v[i + 1 < v.size() ? i + 1 : i];
}

double energy(ConstSpan x, Span g) {
  if (x.back() > 1e9) throw mlopt::OutsideDomain{};
  stiffness_times(x, x, g);
  const double f = std::inner_product(x.begin(), x.end(), g.begin(), 0.0) / 2 - x.back();
  g.back() -= 1;
  return f;
}

mlopt::Problem chain() {
  static_assert(static_cast<int>(mlopt::Boundary::kPeriodic) == 2);
  mlopt::Problem problem = mlopt::Problem::grid({40}, 1);
  problem.set_boundary(0, mlopt::Boundary::kFixed, mlopt::Boundary::kFree);
  problem.set_coarse_evaluation(false);
  problem.set_objective([g = std::vector<double>(40)](ConstSpan x) mutable { return energy(x, g); });
  problem.set_gradient([](int /*level*/, ConstSpan x, Span g) { energy(x, g); });
  problem.set_objective_gradient(energy);
  problem.set_hessian_vector(stiffness_times);
  problem.set_stencil({{-1}, {0}, {1}});
  problem.set_hessian([](ConstSpan /*x*/, Span values) {
    for (std::size_t k = 0; k < values.size(); ++k) values[k] = k % 3 == 1 ? 2 : -1;
    values[values.size() - 2] = 1;
  });
  expect(problem.handle() != nullptr && problem.hessian_size(0) == 120);
  expect(problem.level_size(0) == 40 && problem.level_shape(0).at(0) == 40);
  return problem;
}

void minimization() {
  mlopt::Solver solver(chain());
  std::vector<double> x(40);
  solver.check_derivatives(x);
  solver.set_monitor([](const mlopt::Iteration &at) {
    return at.number == 0 && at.x.size() == 40 && at.f == 0 && at.gradient_norm == 1;
  });
  const mlopt::Outcome stopped = solver.minimize(x);
  expect(!stopped && stopped.status == 4 && !stopped.message.empty());

  int lines = 0;
  solver.set_monitor(nullptr);
  solver.set_log([&](std::string_view /*line*/) { ++lines; });
  solver.set_option("method", "rmtr");
  solver.set_option("max_iterations", 700);
  solver.set_option("max_seconds", 1e9);
  solver.set_options("start=given");
  expect(solver.option("start") == "given" && solver.option_integer("max_iterations") == 700);
  expect(solver.option_real("max_seconds") == 1e9 && solver.handle() != nullptr);
  expect(solver.minimize(x) && std::abs(x[39] - 40) < 4e-5 && lines > 0);
  expect(std::abs(solver.statistic("objective") + 20) < 1e-7 && solver.level_statistic("unknowns", 0) == 40);
  expect(solver.text_statistic("method") == "rmtr");
  solver.set_log(nullptr);
}

// H = [2 -1; -1 2] has the eigenvalue 1 along (1, 1), and the linear term is -(1, 1).
template <class Integer>
void quadratic() {
  using Indices = std::vector<Integer>;
  using Values = std::vector<double>;
  const Indices row_start{0, 1, 3}, columns{0, 1, 0};
  const Values values{2, 2, -1}, ones{1, 1}, zeros{0, 0};
  const mlopt::SparseRows<Integer> hessian{.row_start = row_start, .columns = columns, .values = values};
  mlopt::Problem problem(2);
  problem.set_block_size(1);
  problem.set_near_null_space(ones);
  problem.set_sparsity(0, hessian);
  problem.set_quadratic(hessian, Values{-1, -1});
  problem.add_level<Integer>(1, {Indices{0, 1, 2}, Indices{0, 0}, ones});
  expect(problem.level_count() == 2);

  mlopt::Solver solver(problem);
  Values x(2);
  double value = 0;
  expect(solver.smallest_eigenpair(value, x, zeros) && std::abs(value - 1) < 1e-6);
  expect(solver.trust_region_step(std::sqrt(0.5), x, zeros) && std::abs(x[0] - 0.5) < 1e-5);
  problem.set_bounds({}, Values{0, 9});
  expect(solver.minimize(x).status == 0);
  const mlopt::ActiveSet set = solver.active_set();
  expect(set.active[0] == 1 && std::abs(set.multipliers[0] + 1.5) < 1e-5);
}

void errors_and_lists() {
  mlopt::Problem problem = chain();
  problem.set_objective(nullptr);
  problem.set_gradient(nullptr);
  problem.set_objective_gradient(nullptr);
  problem.set_hessian_vector(nullptr);
  problem.set_hessian(nullptr);
  try {
    mlopt::Solver(problem).check_derivatives();
    expect(false);
  } catch (const mlopt::Error &error) {
    expect(error.status() == -1 && *error.what() != '\0');
  }
  const mlopt::OptionDescription option = mlopt::describe_options().at(0);
  const mlopt::StatisticDescription statistic = mlopt::describe_statistics().at(0);
  for (const char *text : {option.name, option.values, option.default_value, option.help, statistic.name,
                           statistic.kind, statistic.help}) {
    expect(*text != '\0');
  }
  expect(!mlopt::version().empty() && !mlopt::status_text(0).empty());
}

}  // namespace

int main() {
  minimization();
  quadratic<std::int32_t>();
  quadratic<std::int64_t>();
  errors_and_lists();
  return failures != 0 ? 1 : 0;
}
