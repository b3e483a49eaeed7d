// Every call with NULL, zero, negative and huge arguments, and out of order.
#include <climits>

#include "api/energy.hpp"

namespace api_test {
namespace {

constexpr int64_t kHuge = std::numeric_limits<int64_t>::max();

TEST(Arguments, EveryCallRefusesANullHandle) {
  int small = 0;
  int64_t large = 0;
  double real = 0;
  const char *word = nullptr;
  Solver solver(Problem(1));
  mlopt_solver *created = solver;
  EXPECT_REFUSED(mlopt_solver_create(nullptr, &created), "problem is NULL");
  EXPECT_EQ(created, nullptr);
#define EXPECT_NEEDS(handle, call, ...) EXPECT_REFUSED(call(nullptr, __VA_ARGS__), #call ": " #handle " is NULL")
  EXPECT_NEEDS(problem, mlopt_problem_set_boundary, 0, 0, 0);
  EXPECT_NEEDS(problem, mlopt_problem_level_count, &small);
  EXPECT_NEEDS(problem, mlopt_problem_level_size, 0, &large);
  EXPECT_NEEDS(problem, mlopt_problem_level_shape, 0, &large);
  EXPECT_NEEDS(problem, mlopt_problem_add_level, 1, &large, &large, &real);
  EXPECT_NEEDS(problem, mlopt_problem_add_level_i32, 1, &small, &small, &real);
  EXPECT_NEEDS(problem, mlopt_problem_set_block_size, 1);
  EXPECT_NEEDS(problem, mlopt_problem_set_near_null_space, 1, &real);
  EXPECT_NEEDS(problem, mlopt_problem_set_objective, nullptr, nullptr);
  EXPECT_NEEDS(problem, mlopt_problem_set_gradient, nullptr, nullptr);
  EXPECT_NEEDS(problem, mlopt_problem_set_objective_gradient, nullptr, nullptr);
  EXPECT_NEEDS(problem, mlopt_problem_set_hessian_vector, nullptr, nullptr);
  EXPECT_NEEDS(problem, mlopt_problem_set_hessian, nullptr, nullptr);
  EXPECT_NEEDS(problem, mlopt_problem_hessian_size, 0, &large);
  EXPECT_NEEDS(problem, mlopt_problem_set_stencil, 1, &small);
  EXPECT_NEEDS(problem, mlopt_problem_set_sparsity, 0, &large, &large);
  EXPECT_NEEDS(problem, mlopt_problem_set_sparsity_i32, 0, &small, &small);
  EXPECT_NEEDS(problem, mlopt_problem_set_quadratic, &large, &large, &real, &real);
  EXPECT_NEEDS(problem, mlopt_problem_set_quadratic_i32, &small, &small, &real, &real);
  EXPECT_NEEDS(problem, mlopt_problem_set_coarse_evaluation, 1);
  EXPECT_NEEDS(problem, mlopt_problem_set_bounds, &real, &real);
  EXPECT_NEEDS(solver, mlopt_solver_set_option, "log", "on");
  EXPECT_NEEDS(solver, mlopt_solver_set_option_integer, "log", 1);
  EXPECT_NEEDS(solver, mlopt_solver_set_option_real, "log", 1);
  EXPECT_NEEDS(solver, mlopt_solver_set_options, "");
  EXPECT_NEEDS(solver, mlopt_solver_get_option, "log", &word);
  EXPECT_NEEDS(solver, mlopt_solver_get_option_integer, "log", &large);
  EXPECT_NEEDS(solver, mlopt_solver_get_option_real, "log", &real);
  EXPECT_NEEDS(solver, mlopt_solver_set_monitor, nullptr, nullptr);
  EXPECT_NEEDS(solver, mlopt_solver_set_log, nullptr, nullptr);
  EXPECT_NEEDS(solver, mlopt_minimize, &real);
  EXPECT_NEEDS(solver, mlopt_trust_region_step, nullptr, 1, &real);
  EXPECT_NEEDS(solver, mlopt_smallest_eigenpair, nullptr, &real, nullptr);
  EXPECT_NEEDS(solver, mlopt_check_derivatives, nullptr);
  EXPECT_NEEDS(solver, mlopt_solver_get_statistic, "work", &real);
  EXPECT_NEEDS(solver, mlopt_solver_get_level_statistic, "unknowns", 0, &real);
  EXPECT_NEEDS(solver, mlopt_solver_get_text_statistic, "method", &word);
  EXPECT_NEEDS(solver, mlopt_solver_get_active_set, &small, &real);
#undef EXPECT_NEEDS
  mlopt_problem_destroy(nullptr);
  mlopt_solver_destroy(nullptr);
}

TEST(Arguments, EveryOtherNullIsRefusedByName) {
  const Energy energy;
  const Solver solver(energy);
  double real = 0;
  const int64_t two = 2;
  EXPECT_REFUSED(mlopt_problem_create(1, nullptr), "problem is NULL");
  EXPECT_REFUSED(mlopt_problem_create_grid(1, &two, 1, nullptr), "problem is NULL");
  EXPECT_REFUSED(mlopt_problem_create_grid(1, nullptr, 1, Problem().out()), "shape is NULL");
  EXPECT_REFUSED(mlopt_problem_level_count(energy, nullptr), "count is NULL");
  EXPECT_REFUSED(mlopt_problem_level_size(energy, 0, nullptr), "n is NULL");
  EXPECT_REFUSED(mlopt_problem_level_shape(energy, 0, nullptr), "shape is NULL");
  EXPECT_REFUSED(mlopt_problem_hessian_size(Energy({Source::kEntries}), 0, nullptr), "count is NULL");
  EXPECT_REFUSED(mlopt_problem_set_near_null_space(energy, 1, nullptr), "vectors is NULL");
  EXPECT_REFUSED(mlopt_problem_set_stencil(energy, 1, nullptr), "offsets is NULL");
  EXPECT_REFUSED(mlopt_solver_create(energy, nullptr), "solver is NULL");
  EXPECT_REFUSED(mlopt_solver_set_option(solver, nullptr, "on"), "name is NULL");
  EXPECT_REFUSED(mlopt_solver_set_option(solver, "log", nullptr), "value is NULL");
  EXPECT_REFUSED(mlopt_solver_set_option_integer(solver, nullptr, 1), "name is NULL");
  EXPECT_REFUSED(mlopt_solver_set_option_real(solver, nullptr, 1), "name is NULL");
  EXPECT_REFUSED(mlopt_solver_set_options(solver, nullptr), "text is NULL");
  EXPECT_REFUSED(mlopt_solver_get_option(solver, "log", nullptr), "value is NULL");
  EXPECT_REFUSED(mlopt_solver_get_option_integer(solver, "log", nullptr), "value is NULL");
  EXPECT_REFUSED(mlopt_solver_get_option_real(solver, "log", nullptr), "value is NULL");
  EXPECT_REFUSED(mlopt_option_count(nullptr), "count is NULL");
  EXPECT_REFUSED(mlopt_statistic_count(nullptr), "count is NULL");
  EXPECT_REFUSED(mlopt_minimize(solver, nullptr), "x is NULL");
  EXPECT_REFUSED(mlopt_trust_region_step(solver, nullptr, 1, nullptr), "step is NULL");
  EXPECT_REFUSED(mlopt_smallest_eigenpair(solver, nullptr, nullptr, nullptr), "value is NULL");
  EXPECT_REFUSED(mlopt_solver_get_statistic(solver, nullptr, &real), "name is NULL");
  EXPECT_REFUSED(mlopt_solver_get_statistic(solver, "work", nullptr), "value is NULL");
  EXPECT_REFUSED(mlopt_solver_get_level_statistic(solver, "unknowns", 0, nullptr), "value is NULL");
  EXPECT_REFUSED(mlopt_solver_get_text_statistic(solver, "method", nullptr), "value is NULL");
  mlopt_set_last_error(nullptr);
  EXPECT_STREQ(mlopt_last_error(), "");
}

TEST(Arguments, SizesOutOfRange) {
  for (const int64_t n : {int64_t{0}, int64_t{-1}, -kHuge - 1, kHuge, int64_t{1} << 61}) {
    const std::array<int64_t, 3> shape{4, n, 4};
    EXPECT_REFUSED(mlopt_problem_create(n, Problem().out()), "n is");
    EXPECT_REFUSED(mlopt_problem_create_grid(3, shape.data(), 1, Problem().out()), "shape[1]");
    EXPECT_REFUSED(mlopt_problem_add_level(Problem(4), n, shape.data(), shape.data(), nullptr), "coarse_n is");
  }
  const std::array<int64_t, 3> wraps_to_zero{int64_t{1} << 32, int64_t{1} << 32, 1};
  EXPECT_REFUSED(mlopt_problem_create_grid(3, wraps_to_zero.data(), 1, Problem().out()), "too many unknowns");
  EXPECT_REFUSED(mlopt_problem_create_grid(1, wraps_to_zero.data(), INT_MAX, Problem().out()), "too many unknowns");
  EXPECT_REFUSED(mlopt_problem_create_grid(1, wraps_to_zero.data(), 0, Problem().out()), "fields is 0");
  EXPECT_REFUSED(mlopt_problem_create_grid(0, wraps_to_zero.data(), 1, Problem().out()), "dims is 0");
  EXPECT_REFUSED(mlopt_problem_create_grid(4, wraps_to_zero.data(), 1, Problem().out()), "dims is 4");
}

TEST(Arguments, IndicesOutOfRange) {
  const Energy energy;
  const Solver solver(energy);
  Values x = energy.zeros();
  ASSERT_OK(mlopt_minimize(solver, x.data()));
  std::array<int64_t, 3> numbers{};
  for (const int bad : {-1, INT_MIN, 100000, INT_MAX}) {
    EXPECT_REFUSED(mlopt_problem_set_boundary(energy, bad, 0, 0), "axis is");
    EXPECT_REFUSED(mlopt_problem_set_boundary(energy, 0, bad, 0), "low is");
    EXPECT_REFUSED(mlopt_problem_set_boundary(energy, 0, 0, bad), "high is");
    EXPECT_REFUSED(mlopt_problem_level_size(energy, bad, numbers.data()), "level is");
    EXPECT_REFUSED(mlopt_problem_level_shape(energy, bad, numbers.data()), "level is");
    EXPECT_REFUSED(mlopt_problem_hessian_size(energy, bad, numbers.data()), "level is");
    EXPECT_REFUSED(mlopt_problem_set_sparsity(energy, bad, numbers.data(), numbers.data()), "level is");
    EXPECT_REFUSED(mlopt_problem_set_block_size(energy, bad), "size is");
    EXPECT_REFUSED(mlopt_problem_set_near_null_space(energy, bad, x.data()), "count is");
    EXPECT_REFUSED(mlopt_problem_set_stencil(energy, bad, &bad), "count is");
    EXPECT_REFUSED(mlopt_option_describe(bad, nullptr, nullptr, nullptr, nullptr), "index is");
    EXPECT_REFUSED(mlopt_statistic_describe(bad, nullptr, nullptr, nullptr), "index is");
    EXPECT_REFUSED(mlopt_solver_get_level_statistic(solver, "unknowns", bad, x.data()), "level is");
  }
  EXPECT_STREQ(mlopt_status_text(INT_MIN), "unknown status");
  for (const double radius : {0.0, -1.0, kInf, kNan}) {
    EXPECT_REFUSED(mlopt_trust_region_step(solver, nullptr, radius, x.data()), "radius is");
  }
  x[7] = kNan;
  EXPECT_REFUSED(mlopt_minimize(solver, x.data()), "x[7] is nan");
  EXPECT_REFUSED(mlopt_problem_set_near_null_space(energy, 1, x.data()), "vectors[7] is nan");
  EXPECT_EQ(solver.statistic("status"), MLOPT_SUCCESS) << "a refused call keeps the latest results";
  x = energy.zeros();
  EXPECT_OK(mlopt_minimize(solver, x.data()));
  EXPECT_LT(relative_error(x, energy.solution()), 1e-6) << "a refused call changes nothing";
}

TEST(Arguments, AnImpossibleSizeIsRefusedBeforeAnyArrayIsRead) {
  const Problem problem({1 << 14, 1 << 14, 1 << 14}, 2);
  int64_t n = 0;
  EXPECT_OK(mlopt_problem_level_size(problem, 0, &n));
  EXPECT_EQ(n, int64_t{1} << 43);
  double one = 1;
  EXPECT_ENDS(mlopt_problem_set_bounds(problem, &one, nullptr), MLOPT_ERROR_MEMORY, "needs at least");
  EXPECT_ENDS(mlopt_problem_set_near_null_space(problem, 1, &one), MLOPT_ERROR_MEMORY, "needs at least");
  EXPECT_ENDS(mlopt_minimize(Solver(problem), &one), MLOPT_ERROR_MEMORY, "needs at least");
  EXPECT_REFUSED(mlopt_problem_set_sparsity(problem, 0, &n, &n), "at most 2147483647 rows");
}

TEST(Arguments, StencilsSidesAndBounds) {
  const Problem line({3}, 1);
  const auto stencil = [&](std::vector<int> offsets) {
    return mlopt_problem_set_stencil(line, static_cast<int>(offsets.size()), offsets.data());
  };
  EXPECT_REFUSED(stencil({-1, 1}), "lacks the centre");
  EXPECT_REFUSED(stencil({0, 1}), "lacks its opposite, (-1)");
  EXPECT_REFUSED(stencil({0, 1, -1, 1}), "(1) twice");
  EXPECT_REFUSED(stencil({0, INT_MIN}), "offsets[1]");
  EXPECT_REFUSED(mlopt_problem_set_boundary(line, 0, MLOPT_BOUNDARY_PERIODIC, MLOPT_BOUNDARY_FREE),
                 "both or neither");
  const auto bounds = [&](Values lower, Values upper) {
    return mlopt_problem_set_bounds(line, lower.data(), upper.data());
  };
  EXPECT_REFUSED(bounds({0, 2, 0}, {1, 1, 1}), "lower[1] = 2 exceeds upper[1] = 1");
  EXPECT_REFUSED(bounds({0, 0, kNan}, {1, 1, 1}), "lower[2] is nan");
  EXPECT_REFUSED(bounds({kInf, 0, 0}, {kInf, 1, 1}), "lower[0] is inf");
  EXPECT_REFUSED(bounds({0, 0, 0}, {1, kNan, 1}), "upper[1] is nan");
  EXPECT_OK(bounds({-kInf, 1, 0}, {kInf, 1, kInf}));
}

TEST(Order, CallsThatComeTooEarlyOrDoNotApply) {
  const Problem problem(2);
  const Solver solver(problem);
  Values x(2);
  int64_t count = 0;
  const int centre = 0;
  EXPECT_REFUSED(mlopt_solver_get_statistic(solver, "work", x.data()), "no statistics yet");
  EXPECT_REFUSED(mlopt_solver_get_active_set(solver, nullptr, x.data()), "no active set");
  EXPECT_REFUSED(mlopt_problem_set_boundary(problem, 0, 0, 0), "grid");
  EXPECT_REFUSED(mlopt_problem_set_stencil(problem, 1, &centre), "not a grid");
  EXPECT_REFUSED(mlopt_problem_level_shape(problem, 0, &count), "not a grid");
  EXPECT_REFUSED(mlopt_problem_hessian_size(problem, 0, &count), "no declared order");
  EXPECT_REFUSED(mlopt_minimize(solver, x.data()), "no objective");
  const auto fails = [](int, int64_t, const double *, double *, void *) { return -1; };
  EXPECT_OK(mlopt_problem_set_objective(problem, fails, nullptr));
  EXPECT_REFUSED(mlopt_check_derivatives(solver, nullptr), "no gradient");
  EXPECT_OK(mlopt_problem_set_gradient(problem, fails, nullptr));
  EXPECT_OK(mlopt_problem_set_hessian(problem, fails, nullptr));
  EXPECT_REFUSED(mlopt_minimize(solver, x.data()), "neither a stencil nor a pattern");
}

TEST(Order, ASolverOutlivesItsProblemAndSeesItsChanges) {
  auto problem = std::make_unique<Problem>(1);
  const Solver solver(*problem);
  const std::array<int64_t, 2> indices{0, 1};
  const double two = 2;
  ASSERT_OK(mlopt_problem_set_quadratic(*problem, indices.data(), indices.data(), &two, &two));
  problem.reset();
  double x = 5;
  EXPECT_OK(mlopt_minimize(solver, &x));
  EXPECT_NEAR(x, -1, 1e-6);
}

TEST(Order, ACallbackCannotDisturbTheSolveThatCalledIt) {
  Energy energy;
  mlopt_solver *solver = nullptr;
  ASSERT_OK(mlopt_solver_create(energy, &solver));
  Values x = energy.zeros();
  energy.hook = [&](const Call &) {
    if (energy.calls != 2) return 0;
    EXPECT_REFUSED(mlopt_minimize(solver, x.data()), "already running");
    EXPECT_OK(mlopt_solver_set_option(solver, "max_iterations", "0"));
    EXPECT_OK(mlopt_problem_set_objective_gradient(energy, nullptr, nullptr));
    mlopt_solver_destroy(solver);
    return 0;
  };
  EXPECT_OK(mlopt_minimize(solver, x.data()));
  EXPECT_LT(relative_error(x, energy.solution()), 1e-6);
}

}  // namespace
}  // namespace api_test
