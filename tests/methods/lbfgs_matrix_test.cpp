// The limited-memory matrix against dense BFGS updates with dense filters.
#include <gtest/gtest.h>

#include <numeric>

#include "levels/grid_levels.hpp"
#include "levels/sparse_levels.hpp"
#include "methods/lbfgs/inverse_hessian.hpp"
#include "support/matrices.hpp"

namespace mlopt::test {
namespace {

using Values = std::vector<double>;

double inner(const Values &a, const Values &b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }
double cosine(const Values &a, const Values &b) { return inner(a, b) / std::sqrt(inner(a, a) * inner(b, b)); }

Values times(double factor, Values v) {
  for (double &value : v) value *= factor;
  return v;
}

// P ... P R ... R v on a line with fixed ends, with full weighting and linear interpolation.
Values filtered(const Values &v, int depth) {
  if (depth == 0) return v;
  Values coarse(v.size() / 2);
  for (size_t c = 0; c < coarse.size(); ++c) coarse[c] = (v[2 * c] + 2 * v[2 * c + 1] + v[2 * c + 2]) / 4;
  coarse = filtered(coarse, depth - 1);
  Values fine(v.size());
  for (size_t c = 0; c < coarse.size(); ++c) {
    fine[2 * c] += coarse[c] / 2;
    fine[2 * c + 1] += coarse[c];
    fine[2 * c + 2] += coarse[c] / 2;
  }
  return fine;
}

struct DensePair {
  Values s, y;
  bool exact;
};

Values imposed_change(SecantEquation equation, const Values &s, const Values &y, const Values &whole_y) {
  switch (equation) {
    case SecantEquation::kRayleigh:
      return times(inner(y, s) / inner(s, s), s);
    case SecantEquation::kHarmonic:
      return times(inner(y, y) / inner(y, s), s);
    case SecantEquation::kMixedRayleigh:
      return times(inner(whole_y, s) / inner(s, s), s);
    case SecantEquation::kMixedHarmonic:
      return times(inner(y, y) / inner(whole_y, s), s);
    default:
      return y;
  }
}

void remember(const LbfgsSettings &settings, const Values &s, const Values &y, std::vector<DensePair> &pairs) {
  if (settings.pairs == SecantPairs::kMemoryless) pairs.clear();
  if (settings.pairs == SecantPairs::kLocal)
    std::erase_if(pairs, [](const DensePair &pair) { return !pair.exact; });
  std::vector<Values> steps = {s};
  for (int i = 1; i < settings.levels && settings.pairs != SecantPairs::kNone; ++i) {
    const int depth = settings.order == SecantOrder::kFineFirst ? i : settings.levels - i;
    const Values step = filtered(s, depth);
    const Values change = imposed_change(settings.equation, step, filtered(y, depth), y);
    bool kept = cosine(step, filtered(y, depth)) > settings.curvature && inner(step, change) > 0;
    for (const Values &other : steps) kept = kept && std::abs(cosine(step, other)) <= settings.collinearity;
    if (!kept) continue;
    steps.push_back(step);
    pairs.push_back({step, change, false});
  }
  pairs.push_back({s, y, true});
  while (std::ssize(pairs) > settings.memory) pairs.erase(pairs.begin());
}

Dense dense_bfgs(const std::vector<DensePair> &pairs) {
  const DensePair &last = pairs.back();
  const size_t n = last.s.size();
  Dense h(n, Values(n));
  for (size_t i = 0; i < n; ++i) h[i][i] = inner(last.s, last.y) / inner(last.y, last.y);
  for (const auto &[s, y, exact] : pairs) {
    Values hy(n);
    for (size_t i = 0; i < n; ++i) hy[i] = inner(h[i], y);
    const double rho = 1 / inner(s, y);
    const double weight = rho * (1 + rho * inner(y, hy));
    for (size_t i = 0; i < n; ++i)
      for (size_t j = 0; j < n; ++j) h[i][j] += weight * s[i] * s[j] - rho * (s[i] * hy[j] + hy[i] * s[j]);
  }
  return h;
}

class LbfgsMatrix : public testing::Test {
 protected:
  static constexpr Index kSize = 31;
  static constexpr int kLevels = 4;

  // Linear interpolation, with each weight passed through `weight`.
  SparseLevels line_levels(double (*weight)(double, Index) = [](double value, Index) { return value; }) {
    std::vector<std::shared_ptr<const Csr>> prolongations;
    for (int level = 0; level + 1 < kLevels; ++level) {
      Csr csr = linear_prolongation(kSize >> level);
      for (Index k = 0; k < std::ssize(csr.values); ++k) csr.values[k] = weight(csr.values[k], k);
      prolongations.push_back(std::make_shared<Csr>(std::move(csr)));
    }
    return {workspace, kSize, std::move(prolongations), nullptr};
  }

  // A step with parts of every wavelength, and its change of gradient on a quadratic.
  DensePair sample_pair(const Operator &hessian, int seed) {
    Values s(kSize);
    for (int depth = 0; depth < kLevels; ++depth) {
      const Values part = filtered(entries_from(random_vector(hessian.space(), seed * kLevels + depth)), depth);
      for (Index i = 0; i < kSize; ++i) s[i] += std::ldexp(part[i], depth);
    }
    Vector y(hessian.space());
    hessian.multiply(vector_from(y.space(), s), y);
    return {s, entries_from(y), true};
  }

  DensePair feed(InverseHessian &inverse, const Operator &hessian, int seed) {
    DensePair pair = sample_pair(hessian, seed);
    EXPECT_TRUE(inverse.update(vector_from(inverse.space(), pair.s), vector_from(inverse.space(), pair.y)));
    return pair;
  }

  // Returns how many smoothed pairs were in use, added over the updates.
  Index expect_dense_agreement(const LbfgsSettings &settings) {
    // A grid has mass matrices, and the user's levels do without.
    expect_dense_agreement(settings, GridLevels(workspace, {.shape = {kSize, 1, 1}}, nullptr));
    return expect_dense_agreement(settings, line_levels());
  }

  Index expect_dense_agreement(const LbfgsSettings &settings, const Levels &levels) {
    InverseHessian inverse(levels, 0, settings);
    std::vector<DensePair> pairs;
    Index smoothed = 0;
    for (int seed = 0; seed < 8; ++seed) {
      const DensePair pair = feed(inverse, *laplacian_1d(workspace, kSize), seed);
      remember(settings, pair.s, pair.y, pairs);
      smoothed += std::count_if(pairs.begin(), pairs.end(), [](const DensePair &p) { return !p.exact; });
      const Dense ours = dense_copy(inverse);
      const Dense expected = dense_bfgs(pairs);
      double error = 0;
      for (Index i = 0; i < kSize * kSize; ++i)
        error += std::abs(ours[i / kSize][i % kSize] - expected[i / kSize][i % kSize]);
      EXPECT_LT(error, 1e-8 * expected[kSize / 2][kSize / 2]);
    }
    return smoothed;
  }

  Workspace workspace;
};

TEST_F(LbfgsMatrix, PlainFormIsTheDenseUpdateOfItsLatestPairs) {
  for (const int memory : {1, 3, 20}) expect_dense_agreement({.memory = memory, .pairs = SecantPairs::kNone});
  EXPECT_EQ(workspace.counts.levels[0].restrictions, 0);
}

TEST_F(LbfgsMatrix, EveryMultiSecantFormIsTheDenseUpdate) {
  using enum SecantEquation;
  for (const SecantPairs pairs : {SecantPairs::kFull, SecantPairs::kLocal, SecantPairs::kMemoryless})
    for (const SecantOrder order : {SecantOrder::kFineFirst, SecantOrder::kCoarseFirst})
      for (const SecantEquation equation : {kSecant, kRayleigh, kHarmonic, kMixedRayleigh, kMixedHarmonic})
        for (const int memory : {3, 6}) {
          EXPECT_GT(
              expect_dense_agreement(
                  {.memory = memory, .pairs = pairs, .order = order, .equation = equation, .levels = kLevels}),
              0);
        }
}

TEST_F(LbfgsMatrix, EachControlDropsThePairsThatItShould) {
  for (const SecantOrder order : {SecantOrder::kFineFirst, SecantOrder::kCoarseFirst}) {
    const auto kept = [&](double collinearity, double curvature, int levels) {
      return expect_dense_agreement({.pairs = SecantPairs::kLocal,
                                     .order = order,
                                     .collinearity = collinearity,
                                     .curvature = curvature,
                                     .levels = levels});
    };
    const Index all = kept(1, 1e-6, kLevels);
    for (const Index fewer : {kept(0.9, 1e-6, kLevels), kept(1, 0.7, kLevels), kept(1, 1e-6, 2)}) {
      EXPECT_GT(fewer, 0);
      EXPECT_LT(fewer, all);
    }
  }
}

TEST_F(LbfgsMatrix, RefusesAPairWithoutCurvature) {
  InverseHessian inverse(line_levels(), 0, {});
  for (const double change : {0.0, -1.0, kNotANumber, kInfinity})
    EXPECT_FALSE(inverse.update(filled(inverse.space(), 1), filled(inverse.space(), change)));
  EXPECT_FALSE(inverse.has_pairs());
}

TEST_F(LbfgsMatrix, ScalesFollowTheOrderOfTheOperator) {
  const auto growth = [&](const Operator &hessian) {
    InverseHessian inverse(line_levels(), 0, {});
    for (int seed = 0; seed < 20; ++seed) feed(inverse, hessian, seed);
    const std::vector<double> &scales = inverse.initial_matrix().scales();
    return std::sqrt(scales[2] / scales[0]);
  };
  const auto laplacian = laplacian_1d(workspace, kSize);
  EXPECT_NEAR(std::log2(growth(*laplacian)), 2, 0.5);
  EXPECT_NEAR(growth(*laplacian->identity()), 1, 1e-9);
}

// Sixty pairs bring in the local scales too.
TEST_F(LbfgsMatrix, MultilevelFormIsPositiveDefiniteAndSecantWithAnyTransfers) {
  using Weight = double (*)(double, Index);
  for (const Weight weight : std::initializer_list<Weight>{
           [](double value, Index) { return value; }, [](double value, Index) { return 1e3 * value; },
           [](double value, Index k) { return k % 3 == 1 ? -value : value; },
           [](double value, Index k) { return k < 3 ? 0 : value; }}) {
    InverseHessian inverse(line_levels(weight), 0, {});
    Vector units = filled(inverse.space(), 1);
    for (Index i = 0; i < kSize / 2; ++i) units[i] = 100;
    const auto hessian = laplacian_1d(workspace, kSize)->scaled(units);
    for (int seed = 0; seed < 60; ++seed) {
      const DensePair pair = feed(inverse, *hessian, seed);
      const Dense h = dense_copy(inverse);
      for (Index i = 0; i < kSize; ++i) {
        ASSERT_NEAR(inner(h[i], pair.y), pair.s[i], 1e-8);
        ASSERT_NEAR(h[i][3], h[3][i], 1e-9 * std::sqrt(h[i][i] * h[3][3]));
      }
    }
    EXPECT_TRUE(matrix_from_dense(workspace, dense_copy(inverse))->direct_solver(nullptr)->factorize(0));
  }
}

}  // namespace
}  // namespace mlopt::test
