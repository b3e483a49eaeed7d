// Every option changes a minimization that meets its need, and one that is reported as ignored changes nothing.
#include "api/energy.hpp"

namespace api_test {
namespace {

// An option's setting, and other options under which it matters.
struct Change {
  std::string setting;
  std::string context;
};

const std::string kSmoothedPairs = "method=lbfgs secant_pairs=local";
const std::string kSmallSteps = "method=rmtr initial_radius=0.1";
const std::string kMms = "subproblem=mms initial_radius=0.1";
const std::vector<Change> kChanges{{"method=lbfgs", ""},
                                   {"solution_rtol=1e-2", ""},
                                   {"gradient_rtol=1e-2", ""},
                                   {"gradient_atol=1", ""},
                                   {"gradient_norm=maximum", "method=lbfgs gradient_atol=10"},
                                   {"max_iterations=1", ""},
                                   {"max_evaluations=2", ""},
                                   {"max_seconds=0", ""},
                                   {"start=coarse_to_fine", ""},
                                   {"start_interpolation=linear", "method=rmtr start=coarse_to_fine"},
                                   {"coarsening=algebraic", ""},
                                   {"subproblem=gltr", "method=newton"},
                                   {"subproblem_rtol=1e-4", "subproblem=ms initial_radius=0.1"},
                                   {"subproblem_max_iterations=5", "method=newton"},
                                   {"mms_variant=naive", kMms},
                                   {"mms_sweeps=3", kMms},
                                   {"curvature_check=thorough", ""},
                                   {"initial_radius=1e-2", "method=newton"},
                                   {"accept_ratio=0.9", "method=newton"},
                                   {"expand_ratio=0.999", kSmallSteps},
                                   {"radius_shrink_limit=0.9", "method=newton accept_ratio=0.9"},
                                   {"radius_keep_factor=0.1", kSmallSteps + " expand_ratio=0.999"},
                                   {"line_search=off", kSmallSteps},
                                   {"hessian_reuse=0", "method=rmtr"},
                                   {"coarse_model=first_order", "method=rmtr"},
                                   {"recursion=v", "method=rmtr"},
                                   {"recursion_count=1", "method=rmtr recursion=wq"},
                                   {"recursion_threshold=1", "method=rmtr"},
                                   {"refused_recursion=smoothing", "method=rmtr recursion_threshold=1"},
                                   {"coarse_radius_rtol=0.99", kSmallSteps},
                                   {"smoothing=shifted", kSmallSteps},
                                   {"smoothing_sweeps=2", "method=rmtr"},
                                   {"separate_radii=on", kSmallSteps},
                                   {"lbfgs_memory=2", "method=lbfgs"},
                                   {"lbfgs_initial_matrix=scalar", "method=lbfgs"},
                                   {"secant_pairs=local", "method=lbfgs"},
                                   {"secant_order=coarse_first", kSmoothedPairs},
                                   {"secant_equation=rayleigh", kSmoothedPairs},
                                   {"secant_collinearity=0.5", kSmoothedPairs},
                                   {"secant_curvature=0.9", kSmoothedPairs},
                                   {"secant_levels=1", "method=lbfgs"}};

std::string name_of(const Change &change) { return change.setting.substr(0, change.setting.find('=')); }

// Adds 50 sqrt(1 + x^2) for each unknown. Newton's step overshoots on it, so that the trust region has work to do.
int add_overshoot(const Call &call) {
  constexpr double kWeight = 50;
  constexpr int kStencil = 5;
  const bool entries = call.kind == Call::kEntries;
  for (int64_t i = 0; i < (entries ? call.output_size / kStencil : call.output_size); ++i) {
    const double length = std::hypot(1, call.x[i]);
    if (entries) {
      call.output[kStencil * i] += kWeight / std::pow(length, 3);
    } else {
      *call.f += kWeight * length;
      call.output[i] += kWeight * call.x[i] / length;
    }
  }
  return 0;
}

class OptionEffects : public testing::Test {
 protected:
  struct Solved {
    Values path;  // the last x, and the work that led to it
    std::string ignored;
  };

  OptionEffects() { energy.hook = add_overshoot; }

  Solved solve(const std::string &options) {
    const Solver solver(energy, "start=given max_iterations=12 " + options);
    Values x = energy.random_point(8);
    EXPECT_GE(mlopt_minimize(solver, x.data()), 0) << options << ": " << mlopt_last_error();
    x.push_back(solver.statistic("work"));
    return {x, solver.word("ignored_options")};
  }

  Energy energy{{.source = Source::kEntries, .nx = 40, .ny = 33, .coarse = true}};
};

TEST_F(OptionEffects, EachOptionChangesAMinimization) {
  for (const Change &change : kChanges) {
    const Solved changed = solve(change.context + " " + change.setting);
    EXPECT_EQ(changed.ignored, "") << change.setting;
    EXPECT_TRUE(changed.path != solve(change.context).path) << change.setting;
  }
}

TEST_F(OptionEffects, NoOptionIsLeftOut) {
  const char *name = "";
  for (int index = 0; mlopt_option_describe(index, &name, nullptr, nullptr, nullptr) == 0; ++index) {
    const bool must_not_change_it = name == std::string("threads") || name == std::string("log");
    const auto is_this = [&](const Change &change) { return name_of(change) == name; };
    EXPECT_EQ(std::ranges::count_if(kChanges, is_this), must_not_change_it ? 0 : 1) << name;
  }
}

TEST_F(OptionEffects, AnIgnoredOptionChangesNothing) {
  for (const std::string &method : kMethods) {
    const Values usual = solve(method).path;
    int ignored = 0;
    for (const Change &change : kChanges) {
      const Solved changed = solve(method + " " + change.setting);
      if (changed.ignored.empty()) continue;
      ++ignored;
      EXPECT_EQ(changed.ignored, name_of(change));
      EXPECT_TRUE(changed.path == usual) << method << " " << change.setting;
    }
    EXPECT_GT(ignored, 10) << method;
  }
}

TEST_F(OptionEffects, TheLogSaysWhatAnIgnoredOptionNeeds) {
  const std::string options = "recursion=v solution_rtol=1e-3 gradient_rtol=1e-3";
  EXPECT_EQ(solve(options).ignored, "solution_rtol recursion");

  const Solver solver(energy, options);
  std::string last;
  const auto keep = [](const char *line, void *user) { *static_cast<std::string *>(user) = line; };
  EXPECT_OK(mlopt_solver_set_log(solver, keep, &last));
  EXPECT_OK(mlopt_minimize(solver, energy.zeros().data()));
  EXPECT_EQ(last, "option recursion was ignored: it needs method=rmtr");
}

}  // namespace
}  // namespace api_test
