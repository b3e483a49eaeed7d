// The k-th callback or the k-th allocation of a call fails. Nothing leaks, x is the best accepted point, and the
// solver works afterwards. The allocations are sampled, unless MLOPT_TEST_EVERY_FAULT is set.
#include <cstdio>
#include <cstdlib>
#include <stdexcept>

#include "api/allocations.hpp"
#include "api/energy.hpp"

namespace api_test {
namespace {

enum class Task { kMinimize, kStep, kEigenpair, kCheck };

struct Scenario {
  const char *options;
  Supply supply;
  Task task = Task::kMinimize;
};

const std::vector<Scenario> kScenarios{
    {"method=auto", {}},
    {"method=auto", {.source = Source::kEntries, .together = false, .coarse = true}},
    {"method=auto", {.source = Source::kProducts, .grid = false}},
    {"method=auto", {.source = Source::kEntries, .coarse = true, .bounds = true}},
    {"method=rmtr", {.source = Source::kProducts, .together = false, .coarse = true}},
    {"method=rmtr", {.source = Source::kEntries, .grid = false, .bounds = true}},
    {"method=rmtr coarse_model=first_order", {.source = Source::kEntries, .coarse = true}},
    {"method=newton", {.nx = 7, .ny = 6}},
    {"method=newton subproblem=gltr", {.source = Source::kProducts, .nx = 7, .ny = 6}},
    {"method=newton subproblem=ms", {.source = Source::kEntries}},
    {"method=newton subproblem=mms", {.source = Source::kEntries}},
    {"method=lbfgs", {.together = false}},
    {"subproblem=auto", {.source = Source::kProducts}, Task::kStep},
    {"subproblem=auto", {.source = Source::kEntries}, Task::kEigenpair},
    {"method=auto", {.source = Source::kEntries, .nx = 5, .ny = 4, .coarse = true}, Task::kCheck}};

// A scenario's call, with the result that it has when nothing fails.
class Rehearsal {
 public:
  explicit Rehearsal(const Scenario &scenario) : energy(scenario.supply), scenario_(scenario) {
    renew_solver();
    const Allocations before = allocations();
    EXPECT_OK(run());
    allocation_count = allocations().made - before.made;
    cholmod_count = allocations().made_by_cholmod - before.made_by_cholmod;
    call_count = energy.calls;
    expected_ = result_;
  }

  void renew_solver() {
    solver_ = std::make_unique<Solver>(energy, scenario_.options);
    solver_->watch(monitor_);
    EXPECT_OK(mlopt_solver_set_log(
        *solver_, [](const char *, void *) {}, nullptr));
  }

  // Allocates nothing of its own.
  int run() {
    energy.calls = 0;
    lowest_accepted_ = energy.value(start_.data());
    std::copy(start_.begin(), start_.end(), result_.begin());
    if (scenario_.task == Task::kMinimize) return mlopt_minimize(*solver_, result_.data());
    if (scenario_.task == Task::kStep) return mlopt_trust_region_step(*solver_, start_.data(), 1, result_.data());
    if (scenario_.task == Task::kCheck) return mlopt_check_derivatives(*solver_, start_.data());
    return mlopt_smallest_eigenpair(*solver_, start_.data(), result_.data(), nullptr);
  }

  void expect_sound(int status) const {
    if (status == MLOPT_SUCCESS && scenario_.task != Task::kCheck) {
      EXPECT_LE(relative_error(result_, expected_), scenario_.task == Task::kStep ? 1e-2 : 2e-6);
    }
    if (scenario_.task != Task::kMinimize) return;
    EXPECT_LE(energy.value(result_.data()), lowest_accepted_ + 1e-12);
    EXPECT_EQ(energy.calls_out_of_bounds, 0);
  }

  void expect_recovered() {
    EXPECT_OK(run());
    EXPECT_TRUE(result_ == expected_) << "the next solve differs";
  }

  Energy energy;
  int64_t call_count = 0;
  int64_t allocation_count = 0;
  int64_t cholmod_count = 0;

 private:
  Scenario scenario_;
  Values start_ = energy.random_point(0.1);
  Values result_ = start_;
  Values expected_;
  double lowest_accepted_ = kInf;
  std::function<int(int64_t, const double *, double)> monitor_ = [this](int64_t, const double *, double f) {
    lowest_accepted_ = std::min(lowest_accepted_, f);
    return 0;
  };
  std::unique_ptr<Solver> solver_;
};

enum Fault { kPositive, kNotANumber, kInfinite, kNegative, kException, kFaultCount };

int inject(int fault, const Call &call, int64_t k) {
  if (fault == kException && k % 2 == 0) throw std::runtime_error("planted");
  if (fault == kException) throw 7;
  // Entry 5 i of the Hessian is on its diagonal, so it is never ignored.
  const bool in_f = call.f != nullptr && (call.output == nullptr || k % 2 == 0);
  double &result = in_f ? *call.f : call.output[k * 5 % call.output_size];
  if (fault == kPositive) result = -1e300;  // and must not be believed
  if (fault == kNotANumber) result = kNan;
  if (fault == kInfinite) result = k % 4 < 2 ? kInf : -kInf;
  return fault == kPositive ? 1 : (fault == kNegative ? -1 : 0);
}

TEST(Faults, TheKthCallbackFailsInEachWay) {
  int64_t injected = 0;
  int64_t overcome = 0;
  for (const Scenario &scenario : kScenarios) {
    Rehearsal rehearsal(scenario);
    for (int fault = 0; fault < kFaultCount; ++fault) {
      for (int64_t k = 1; k <= rehearsal.call_count && !HasFailure(); ++k, ++injected) {
        SCOPED_TRACE(testing::Message() << scenario.options << ", " << describe(scenario.supply) << ": fault "
                                        << fault << " in call " << k << " of " << rehearsal.call_count);
        Call faulty{};
        rehearsal.energy.hook = [&](const Call &call) {
          return rehearsal.energy.calls == k ? inject(fault, faulty = call, k) : 0;
        };
        const int status = rehearsal.run();
        if (fault >= kNegative) {
          EXPECT_ENDS(status, MLOPT_ERROR_CALLBACK, fault == kNegative ? "returned -1" : "threw");
          EXPECT_EQ(rehearsal.energy.calls, k);
        } else if (status != MLOPT_SUCCESS) {
          const bool is_needed = k <= 2 || faulty.kind >= Call::kProduct || scenario.task != Task::kMinimize;
          EXPECT_TRUE(is_needed) << "a trial point ended the solve: " << mlopt_last_error();
          EXPECT_ENDS(status, MLOPT_ERROR_NOT_FINITE, "");
        }
        overcome += status == MLOPT_SUCCESS ? 1 : 0;
        rehearsal.expect_sound(status);
        rehearsal.energy.hook = nullptr;
        if (k % kFaultCount == fault) rehearsal.expect_recovered();
      }
    }
  }
  std::printf("%ld callback faults, of which %ld did not stop the call\n", injected, overcome);
}

// Runs the call with allocation k failing, and if `lasting` all those after it.
template <class Body>
int with_failing_allocation(int64_t k, bool lasting, const Body &body) {
  Allocations &counts = allocations();
  counts.first_failure = counts.made + k;
  counts.last_failure = lasting ? std::numeric_limits<int64_t>::max() : counts.first_failure;
  const int status = body();
  counts.last_failure = -1;
  return status;
}

TEST(Faults, TheKthAllocationOfASolveFails) {
  int64_t injected = 0;
  int64_t in_cholmod = 0;
  const bool every_one = std::getenv("MLOPT_TEST_EVERY_FAULT") != nullptr;
  for (const Scenario &scenario : kScenarios) {
    Rehearsal rehearsal(scenario);
    in_cholmod += rehearsal.cholmod_count;
    const int64_t stride = every_one ? 1 : (rehearsal.allocation_count / 40) | 1;
    for (const bool lasting : {false, true}) {
      for (int64_t k = lasting ? stride / 2 : 0; k < rehearsal.allocation_count && !HasFailure(); k += stride) {
        SCOPED_TRACE(testing::Message()
                     << scenario.options << ", " << describe(scenario.supply) << ": allocation " << k);
        rehearsal.renew_solver();
        const int64_t live = allocations().live;
        const int status = with_failing_allocation(k, lasting, [&] { return rehearsal.run(); });
        ++injected;
        EXPECT_TRUE(status == MLOPT_SUCCESS || ended(status, MLOPT_ERROR_MEMORY, "memory")) << mlopt_last_error();
        rehearsal.expect_sound(status);
        if (every_one || k % 8 == 0) rehearsal.expect_recovered();
        rehearsal.renew_solver();
        EXPECT_EQ(allocations().live, live);
      }
    }
  }
  EXPECT_GT(in_cholmod, 0);
  std::printf("%ld allocation faults; the calls make %ld allocations in CHOLMOD\n", injected, in_cholmod);
}

TEST(Faults, TheKthAllocationOfTheSetUpFailsAndChangesNothing) {
  const std::array<int64_t, 3> rows{0, 1, 2};
  const std::array<int64_t, 2> first{0, 0};
  const Values ones{1, 1};
  const int centre = 0;
  Problem problem;
  Owner<mlopt_solver, mlopt_solver_destroy> solver;
  const std::vector<std::function<int()>> steps{
      [&] { return mlopt_problem_create_grid(1, &rows[2], 1, problem.out()); },
      [&] { return mlopt_problem_set_stencil(problem, 1, &centre); },
      [&] { return mlopt_problem_add_level(problem, 1, rows.data(), first.data(), ones.data()); },
      [&] { return mlopt_problem_set_sparsity(problem, 0, rows.data(), rows.data()); },
      [&] { return mlopt_problem_set_near_null_space(problem, 1, ones.data()); },
      [&] { return mlopt_problem_set_quadratic(problem, rows.data(), rows.data(), ones.data(), ones.data()); },
      [&] { return mlopt_problem_set_bounds(problem, ones.data(), nullptr); },
      [&] { return mlopt_solver_create(problem, solver.out()); },
      [&] { return mlopt_solver_set_options(solver, "method=rmtr start_interpolation=linear"); }};
  int count = 0;
  ASSERT_OK(mlopt_option_count(&count));
  for (const auto &step : steps) {
    const int64_t live = allocations().live;
    int64_t k = 0;
    for (; const int status = with_failing_allocation(k, true, step); ++k) {
      ASSERT_TRUE(ended(status, MLOPT_ERROR_MEMORY, "memory"));
      ASSERT_EQ(allocations().live, live);
    }
    EXPECT_GT(k, 0);
  }
  EXPECT_OK(mlopt_problem_level_count(problem, &count));
  EXPECT_EQ(count, 2);
  Values x{5, -5};
  EXPECT_OK(mlopt_minimize(solver, x.data()));
  EXPECT_EQ(x, ones);
}

// Sparse products have heap buffers of a fixed size, about half a megabyte, which a vector must exceed.
TEST(Memory, ARepeatedSolveTakesNoVectorFromTheHeap) {
  const auto expect_below = [](const Supply &supply, const std::string &method, int64_t bytes_per_unknown) {
    const Energy energy(supply);
    const Solver solver(energy, method + " max_iterations=2 max_evaluations=20");
    for (int solve = 0; solve < 2; ++solve) {
      Values x = energy.random_point(1);
      allocations().largest_bytes = 0;
      EXPECT_GE(mlopt_minimize(solver, x.data()), 0);
    }
    EXPECT_LT(allocations().largest_bytes, bytes_per_unknown * energy.size()) << method << ", " << describe(supply);
  };
  for (const std::string &method : kMethods) {
    expect_below({.source = Source::kEntries, .nx = 150, .ny = 150, .coarse = true}, method, 2);
  }
  expect_below({.source = Source::kEntries, .nx = 300, .ny = 300, .grid = false}, "method=auto", 8);
}

}  // namespace
}  // namespace api_test
