// Sparse matrices as codes hold them, against a dense sum of the same entries.
#include <cstdlib>

#include "api/handles.hpp"
#include "api/sparse_input.hpp"

namespace api_test {
namespace {

enum class Part { kWhole, kUpper, kLower };

// A random symmetric matrix. Its rows are shuffled, some entries are split in two, and some diagonals are missing.
template <class Integer>
struct HeldMatrix {
  HeldMatrix(int n, Part part, int base, bool definite, unsigned seed) : dense(n, Values(n)), row_start(1, base) {
    const auto draw = [&](int count) { return rand_r(&seed) % count; };
    for (int i = 0; i < n; ++i) {
      for (int j = 0; j <= i; ++j) dense[i][j] = dense[j][i] = draw(3) == 0 ? draw(9) - 4 : 0;
      if (definite) dense[i][i] = 4 * n;
    }
    for (int i = 0; i < n; ++i) {
      const int first = static_cast<int>(columns.size());
      for (int j = part == Part::kUpper ? i : 0; j < (part == Part::kLower ? i + 1 : n); ++j) {
        for (int pieces = 1 + draw(2), k = 0; k < pieces && dense[i][j] != 0; ++k) {
          const int place = first + draw(static_cast<int>(columns.size()) - first + 1);
          columns.insert(columns.begin() + place, j + base);
          values.insert(values.begin() + place, dense[i][j] / pieces);
        }
      }
      row_start.push_back(static_cast<Integer>(columns.size()) + base);
    }
  }
  std::vector<Values> dense;
  std::vector<Integer> row_start;
  std::vector<Integer> columns;
  Values values;
};

template <class Integer>
void expect_same_entries(int n, const HeldMatrix<Integer> &held) {
  const mlopt::Csr csr =
      mlopt::read_matrix(mlopt::read_rows(n, n, held.row_start.data(), held.columns.data()),
                         mlopt::SparseLayout::Form::kSymmetricPattern, held.values.data(), "values");
  std::vector<Values> dense(n, Values(n));
  for (int i = 0; i < n; ++i) {
    const auto begin = csr.columns.begin() + csr.row_start[i];
    const auto end = csr.columns.begin() + csr.row_start[i + 1];
    EXPECT_EQ(std::adjacent_find(begin, end, std::greater_equal<>()), end);
    EXPECT_EQ(std::count(begin, end, i), 1);
    for (int64_t k = csr.row_start[i]; k < csr.row_start[i + 1]; ++k) dense[i][csr.columns[k]] = csr.values[k];
  }
  EXPECT_EQ(dense, held.dense);
}

TEST(SparseInput, EveryFormGivesTheSameMatrix) {
  for (int seed = 0; seed < 300; ++seed) {
    const int n = 1 + seed % 13;
    const auto part = static_cast<Part>(seed % 3);
    expect_same_entries(n, HeldMatrix<int64_t>(n, part, seed % 2, false, seed));
    expect_same_entries(n, HeldMatrix<int32_t>(n, part, 1 - seed % 2, false, seed));
  }
}

TEST(SparseInput, EveryFormSolvesAsAQuadraticAndThroughCallbacks) {
  constexpr int kSize = 30;
  for (int seed = 0; seed < 12; ++seed) {
    HeldMatrix<int32_t> held(kSize, static_cast<Part>(seed % 3), seed % 2, true, seed);
    Values exact(kSize);
    Values linear(kSize);
    for (int i = 0; i < kSize; ++i) exact[i] = std::cos(i);
    auto evaluate = [&](const double *x, double *g) {
      double f = 0;
      for (int i = 0; i < kSize; ++i) {
        g[i] = 0;
        for (int j = 0; j < kSize; ++j) g[i] += held.dense[i][j] * (x[j] - exact[j]);
        f += g[i] * (x[i] - exact[i]) / 2;
      }
      return f;
    };
    evaluate(Values(kSize).data(), linear.data());
    const std::unique_ptr<Problem> problem =
        seed < 6 ? std::make_unique<Problem>(kSize) : std::make_unique<Problem>(std::vector<int64_t>{5, 3}, 2);
    const auto expect_solved = [&] {
      Values x(kSize);
      EXPECT_OK(mlopt_minimize(Solver(*problem), x.data()));
      EXPECT_LT(relative_error(x, exact), 1e-6) << seed;
    };
    ASSERT_OK(mlopt_problem_set_quadratic_i32(*problem, held.row_start.data(), held.columns.data(),
                                              held.values.data(), linear.data()));
    expect_solved();
    set_function(*problem, evaluate);
    ASSERT_OK(mlopt_problem_set_sparsity_i32(*problem, 0, held.row_start.data(), held.columns.data()));
    expect_solved();
    const auto entries = [](int, int64_t, const double *, double *values, void *user) {
      for (const double value : *static_cast<Values *>(user)) *values++ += value;
      return 0;
    };
    ASSERT_OK(mlopt_problem_set_hessian(*problem, entries, &held.values));
    int64_t count = 0;
    EXPECT_OK(mlopt_problem_hessian_size(*problem, 0, &count));
    EXPECT_EQ(count, std::ssize(held.values));
    EXPECT_OK(mlopt_check_derivatives(Solver(*problem), nullptr));
    expect_solved();
  }
}

TEST(SparseInput, InconsistenciesAreRefusedWithTheRow) {
  using Indices = std::vector<int64_t>;
  const Problem problem(2);
  const auto quadratic = [&](Indices rows, Indices columns, Values values) {
    return mlopt_problem_set_quadratic(problem, rows.data(), columns.data(), values.data(), nullptr);
  };
  EXPECT_REFUSED(quadratic({2, 3, 4}, {2, 3}, {1, 1}), "row_start[0]");
  EXPECT_REFUSED(quadratic({0, 2, 1}, {0, 1}, {1, 1}), "decreases from 2 to 1 in row 1");
  EXPECT_REFUSED(quadratic({0, 1, 2}, {0, 2}, {1, 1}), "index 2 in row 1; expected 0 to 1");
  EXPECT_REFUSED(quadratic({1, 2, 3}, {0, 1}, {1, 1}), "index 0 in row 1; expected 1 to 2");
  EXPECT_REFUSED(quadratic({0, 1, 2}, {0, (int64_t{1} << 32) + 1}, {1, 1}), "index 4294967297 in row 1");
  EXPECT_REFUSED(quadratic({0, 1, 2}, {0, 1}, {1, kNan}), "nan in row 1, column 1");
  EXPECT_REFUSED(quadratic({0, 2, 2}, {0, 0}, {1e308, 1e308}), "overflow");
  EXPECT_REFUSED(quadratic({0, 2, 4}, {0, 1, 0, 1}, {2, 1, -1, 2}), "row 1 has -1 in column 0, but row 0 has 1");
  EXPECT_REFUSED(quadratic({}, {}, {}), "row_start is NULL");
  EXPECT_REFUSED(quadratic({0, 1, 2}, {}, {1, 1}), "columns is NULL");
  EXPECT_REFUSED(quadratic({0, 1, 2}, {0, 1}, {}), "values is NULL");
  EXPECT_ENDS(quadratic({0, 1, std::numeric_limits<int64_t>::max()}, {0}, {1}), MLOPT_ERROR_MEMORY, "row_start");
  EXPECT_OK(quadratic({0, 2, 4}, {0, 1, 0, 1}, {2, 0.1 + 0.2, 0.3, 2}));
  EXPECT_OK(quadratic({0, 0, 0}, {}, {}));

  const Indices rows{0, 1, 1, 2};
  const Indices mixed{1, 0};
  EXPECT_REFUSED(mlopt_problem_set_sparsity(Problem(3), 0, rows.data(), mixed.data()), "row 0 lacks column 2");
  const Values weights{0, 0};
  EXPECT_REFUSED(mlopt_problem_add_level(Problem(3), 1, rows.data(), mixed.data(), weights.data()),
                 "index 1 in row 0");
  EXPECT_REFUSED(mlopt_problem_add_level(Problem(3), 2, rows.data(), mixed.data(), weights.data()), "is zero");
}

}  // namespace
}  // namespace api_test
