// CHOLMOD behind the seam, in both its simplicial and its supernodal form.
#include <gtest/gtest.h>
#include <omp.h>
#include <sys/wait.h>
#include <unistd.h>

#include <thread>

#include "support/matrices.hpp"

namespace mlopt::test {
namespace {

// The larger is factorized by supernodes, since every unknown is joined to 80 before and after it.
std::shared_ptr<CsrMatrix> banded(Workspace &workspace, Index n) {
  std::vector<Triplet> triplets;
  for (Index i = 0; i < n; ++i)
    for (Index j = std::max<Index>(0, i - 80); j < std::min(n, i + 81); ++j)
      triplets.push_back({i, j, i == j ? 200.0 : -1.0});
  return matrix_from_triplets(workspace, n, std::move(triplets));
}

std::vector<double> solution(Index n) {
  Workspace workspace;
  const auto matrix = banded(workspace, n);
  const auto solver = matrix->direct_solver(nullptr);
  Vector x = zeros(matrix->space());
  if (solver->factorize(0)) solver->solve(random_vector(matrix->space(), 1), x);
  return entries_from(x);
}

TEST(DirectSolver, SolvesAtEachShiftAndRefusesIndefiniteOnes) {
  for (const Index n : {20, 900}) {
    Workspace workspace;
    const auto matrix = banded(workspace, n), norm = laplacian_1d(workspace, n, 1);
    const auto solver = matrix->direct_solver(norm.get());
    const Vector b = random_vector(matrix->space(), 1);
    Vector x(b.space()), residual(b.space());
    for (const double shift : {0.0, -5.0, 1e3}) {
      EXPECT_FALSE(solver->factorize(-50));
      ASSERT_TRUE(solver->factorize(shift));
      solver->solve(b, x);
      matrix->plus(shift, *norm)->residual(b, x, residual);
      EXPECT_LT(norm_inf(residual), 1e-13);
    }
    EXPECT_FALSE(solver->factorize(kNotANumber));
  }
}

TEST(DirectSolver, GivesTheSameBitsInThreadsAndInAForkedChild) {
  const int threads = omp_get_max_threads(), levels = omp_get_max_active_levels();
  const std::vector<double> expected = solution(900);
  EXPECT_EQ(omp_get_max_threads(), threads);
  EXPECT_EQ(omp_get_max_active_levels(), levels);

  std::vector<double> beside;
  std::thread other([&] { beside = solution(900); });
  EXPECT_EQ(solution(900), expected);
  other.join();
  EXPECT_EQ(beside, expected);

  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(solution(900) == expected ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
}

}  // namespace
}  // namespace mlopt::test
