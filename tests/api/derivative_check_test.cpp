// The derivative check finds planted faults, names their place, and passes correct functions at any scale.
#include "api/energy.hpp"

namespace api_test {
namespace {

int checked(const mlopt_problem *problem, const Values &x = {}) {
  return mlopt_check_derivatives(Solver(problem), x.empty() ? nullptr : x.data());
}

TEST(DerivativeCheck, PassesCorrectEnergiesAtAnyScale) {
  unsigned seed = 0;
  for (const Source source : {Source::kGradient, Source::kProducts, Source::kEntries}) {
    for (const double scale : {1e-12, 1.0, 1e12}) {
      for (const double unit : {1e-9, 1.0, 1e9}) {
        for (const double shift : {0.0, 1e10, -1.0}) {
          ++seed;
          Energy energy({source, 9, 7, seed % 2 == 0, seed % 4 < 2, seed % 5 == 0, unit == 1 && shift < 0});
          energy.scale = scale;
          energy.unit = unit;
          energy.shift = shift * scale;
          for (const Values &x : {energy.zeros(), energy.solution(), energy.random_point(3 * unit, seed)}) {
            EXPECT_OK(checked(energy, x)) << scale << " " << unit << " " << shift << " " << x[0];
          }
          EXPECT_EQ(energy.calls_out_of_bounds, 0);
        }
      }
    }
  }
}

TEST(DerivativeCheck, PassesAwkwardFunctions) {
  using Term = double (*)(double x, double &slope);
  const std::array<Term, 5> terms{
      [](double x, double &slope) { return slope = 2 * std::max(x - 1, 0.0), slope * slope / 4; },
      [](double x, double &slope) {
        return slope = x + 1e-3 * std::cos(1e6 * x), x * x / 2 + 1e-9 * std::sin(1e6 * x);
      },
      [](double x, double &slope) { return slope = -1 / (x - 1 + 1e-7), -std::log(x - 1 + 1e-7); },
      [](double x, double &slope) { return slope = std::exp(x), static_cast<double>(static_cast<float>(slope)); },
      [](double x, double &slope) { return slope = 4 * std::pow(x - 1, 3), std::pow(x - 1, 4); }};
  for (std::size_t k = 0; k < terms.size(); ++k) {
    for (const int n : {1, 2, 3, 10, 77, 1000}) {
      auto evaluate = [&](const double *x, double *g) {
        double f = 0;
        for (int i = 0; i < n; ++i) f += terms[k](x[i], g[i]);
        return f;
      };
      const Problem problem({n}, 1);
      const int centre = 0;
      EXPECT_OK(mlopt_problem_set_stencil(problem, 1, &centre));
      set_function(problem, evaluate);
      EXPECT_OK(checked(problem, Values(n, 1.0))) << "term " << k << ", n = " << n;
    }
  }
}

TEST(DerivativeCheck, NamesOneWrongEntryAtAnyScale) {
  const std::array<std::pair<Source, Call::Kind>, 3> faults{
      {{Source::kGradient, Call::kBoth}, {Source::kProducts, Call::kProduct}, {Source::kEntries, Call::kEntries}}};
  const std::array<const char *, 3> names{"the gradient does not", "product does not", "entries does not"};
  for (std::size_t k = 0; k < faults.size(); ++k) {
    for (const double scale : {1e-12, 1.0, 1e12}) {
      Energy energy({faults[k].first});
      energy.scale = scale;
      energy.unit = std::sqrt(scale);
      energy.hook = [&](const Call &call) {
        if (call.kind == faults[k].second) call.output[call.kind == Call::kEntries ? 5 * 100 : 100] *= 1.01;
        return 0;
      };
      EXPECT_ENDS(checked(energy, energy.random_point(energy.unit)), MLOPT_ERROR_DERIVATIVES, names[k]);
      EXPECT_ENDS(checked(energy), MLOPT_ERROR_DERIVATIVES, "unknown 100 (node 8,4,") << names[k] << ", " << scale;
    }
  }
}

TEST(DerivativeCheck, TakesFewEvaluationsAtAnySize) {
  for (const int64_t side : {10, 200}) {
    Energy energy({Source::kProducts, side, side});
    EXPECT_OK(checked(energy));
    EXPECT_LT(energy.calls, 80);
    energy.calls = 0;
    energy.hook = [](const Call &call) {
      if (call.kind == Call::kBoth) call.output[77] *= -1;
      return 0;
    };
    EXPECT_ENDS(checked(energy), MLOPT_ERROR_DERIVATIVES, "unknown 77 ");
    EXPECT_LT(energy.calls, 200);
  }
}

TEST(DerivativeCheck, FindsFaultsThatHideAtZeroOrOnACoarseLevel) {
  const Problem problem(3);
  auto forgets_two = [](const double *x, double *g) {
    std::copy_n(x, 3, g);
    return x[0] * x[0] / 2 + x[1] * x[1] + x[2] * x[2] / 2;
  };
  set_function(problem, forgets_two);
  EXPECT_ENDS(checked(problem), MLOPT_ERROR_DERIVATIVES,
              "near x, the gradient does not match f, worst at unknown 1");
  auto skips_one = [](const double *x, double *g) { return g[0] = g[2] = 1, x[0] + x[2]; };
  set_function(problem, skips_one);
  EXPECT_ENDS(checked(problem), MLOPT_ERROR_DERIVATIVES, "not written, or is only added to, at unknown 1");
  auto constant = [](const double * /*x*/, double *g) { return std::fill_n(g, 3, 1.0), 0.0; };
  set_function(problem, constant);
  EXPECT_ENDS(checked(problem), MLOPT_ERROR_DERIVATIVES, "differences of f give 0");

  Energy energy({.coarse = true});
  energy.hook = [](const Call &call) { return *call.f *= call.level + 1, 0; };
  EXPECT_ENDS(checked(energy), MLOPT_ERROR_DERIVATIVES, "on level 1");
  energy.hook = [&](const Call &) { return energy.calls > 1 ? 1 : 0; };
  energy.calls = 0;
  EXPECT_ENDS(checked(energy), MLOPT_ERROR_NOT_FINITE, "nothing could be checked");
}

TEST(DerivativeCheck, FindsWhatTheStencilLeavesOut) {
  for (const Source source : {Source::kGradient, Source::kProducts}) {
    const Energy energy({source});
    const std::array<int, 6> along_x{0, 0, -1, 0, 1, 0};
    EXPECT_OK(mlopt_problem_set_stencil(energy, 3, along_x.data()));
    EXPECT_ENDS(checked(energy), MLOPT_ERROR_DERIVATIVES, "stencil or pattern has no such entry");
  }
  constexpr int kSize = 500;
  auto one_far_coupling = [](const double *x, double *g) {
    double f = 0.01 * x[40] * x[333];
    for (int i = 0; i < kSize; ++i) f += (g[i] = x[i]) * x[i] / 2;
    g[40] += 0.01 * x[333];
    g[333] += 0.01 * x[40];
    return f;
  };
  const Problem problem(kSize);
  set_function(problem, one_far_coupling);
  EXPECT_OK(mlopt_problem_set_sparsity(problem, 0, std::vector<int64_t>(kSize + 1).data(), nullptr));
  EXPECT_ENDS(checked(problem), MLOPT_ERROR_DERIVATIVES, "unknown 333");
}

}  // namespace
}  // namespace api_test
