// The constants and names that have been released. Add to these lists, but never change or remove an item.
#include <set>
#include <sstream>

#include "api/handles.hpp"

namespace api_test {
namespace {

static_assert(MLOPT_SUCCESS == 0);
static_assert(MLOPT_STOP_ITERATIONS == 1);
static_assert(MLOPT_STOP_EVALUATIONS == 2);
static_assert(MLOPT_STOP_TIME == 3);
static_assert(MLOPT_STOP_MONITOR == 4);
static_assert(MLOPT_STOP_NO_PROGRESS == 5);
static_assert(MLOPT_STOP_UNBOUNDED == 6);
static_assert(MLOPT_ERROR_ARGUMENT == -1);
static_assert(MLOPT_ERROR_MEMORY == -2);
static_assert(MLOPT_ERROR_CALLBACK == -3);
static_assert(MLOPT_ERROR_NOT_FINITE == -4);
static_assert(MLOPT_ERROR_UNSUPPORTED == -5);
static_assert(MLOPT_ERROR_DERIVATIVES == -6);
static_assert(MLOPT_ERROR_INTERNAL == -7);
static_assert(MLOPT_BOUNDARY_FIXED == 0);
static_assert(MLOPT_BOUNDARY_FREE == 1);
static_assert(MLOPT_BOUNDARY_PERIODIC == 2);
static_assert(MLOPT_ACTIVE_LOWER == -1);
static_assert(MLOPT_ACTIVE_NONE == 0);
static_assert(MLOPT_ACTIVE_UPPER == 1);
static_assert(MLOPT_ACTIVE_FIXED == 2);

constexpr const char *kOptions = R"(
    method=auto|rmtr|newton|lbfgs solution_rtol gradient_rtol gradient_atol gradient_norm=euclidean|maximum
    max_iterations max_evaluations max_seconds start=auto|given|coarse_to_fine start_interpolation=linear|cubic
    threads log=on|off coarsening=auto|geometric|algebraic subproblem=auto|tcg|gltr|ms|mms subproblem_rtol
    subproblem_max_iterations mms_variant=secant|newton|naive mms_sweeps curvature_check=cheap|thorough|off
    initial_radius accept_ratio expand_ratio radius_shrink_limit radius_keep_factor line_search=on|off
    hessian_reuse coarse_model=galerkin|first_order|second_order recursion=v|w|wq|free recursion_count
    recursion_threshold refused_recursion=tcg|smoothing coarse_radius_rtol smoothing=dogleg|shifted
    smoothing_sweeps separate_radii=on|off lbfgs_memory lbfgs_initial_matrix=auto|scalar|multilevel
    secant_pairs=auto|full|local|memoryless|none secant_order=fine_first|coarse_first
    secant_equation=secant|rayleigh|harmonic|mixed_rayleigh|mixed_harmonic secant_collinearity secant_curvature
    secant_levels)";

constexpr const char *kStatistics = R"(
    number=status|objective|gradient_norm|initial_gradient_norm
    number=error_estimate|work|restriction_work|inner_iterations
    number=rejected_steps|saddle_escapes|active_bounds|multiplier
    number=model_value|multiplier_updates|smallest_eigenvalue|eigen_residual
    number=seconds|callback_seconds|workspace_bytes|threads number=levels
    level=unknowns|iterations|objective_evaluations|gradient_evaluations
    level=hessian_evaluations|hessian_vector_evaluations|hessian_products|smoothing_sweeps
    level=restrictions|prolongations|factorizations|backtracks text=method|subproblem|hessian_source|coarsening
    text=start|ignored_options)";

// Spells out each a=b|c as a=b and a=c.
std::set<std::string> pinned(const char *list) {
  std::set<std::string> items;
  std::istringstream stream(list);
  for (std::string item; stream >> item;) {
    const std::string prefix = item.substr(0, item.find('=') + 1);
    std::istringstream choices(item.substr(prefix.size()));
    for (std::string choice; std::getline(choices, choice, '|');) items.insert(prefix + choice);
  }
  return items;
}

void expect_same(const std::set<std::string> &released, const std::set<std::string> &offered) {
  for (const std::string &item : released)
    EXPECT_TRUE(offered.contains(item)) << item << " was released, and is gone";
  for (const std::string &item : offered)
    EXPECT_TRUE(released.contains(item)) << item << " is new: add it to the list";
}

TEST(Names, OfOptionsAndTheirWords) {
  std::set<std::string> offered;
  const char *name = "";
  const char *values = "";
  for (int index = 0; mlopt_option_describe(index, &name, &values, nullptr, nullptr) == 0; ++index) {
    if (words_in(values).empty()) offered.insert(name);
    for (const std::string &word : words_in(values)) offered.insert(name + ("=" + word));
  }
  expect_same(pinned(kOptions), offered);
}

TEST(Names, OfStatisticsAndTheirKinds) {
  std::set<std::string> offered;
  const char *name = "";
  const char *kind = "";
  for (int index = 0; mlopt_statistic_describe(index, &name, &kind, nullptr) == 0; ++index) {
    offered.insert(kind + ("=" + std::string(name)));
  }
  expect_same(pinned(kStatistics), offered);
}

}  // namespace
}  // namespace api_test
