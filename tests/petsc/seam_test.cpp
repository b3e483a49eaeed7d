// The distributed matrices, smoother, transfers and recoveries, against dense computations and closed forms.
#include <gtest/gtest.h>

#include "levels/hierarchy.hpp"
#include "mesh.hpp"
#include "petsc/dmda_grid.hpp"
#include "petsc/levels.hpp"
#include "petsc/matrix.hpp"
#include "petsc/recovery.hpp"
#include "smoothers/multigrid_cycle.hpp"

namespace mlopt::petsc::test {
namespace {

class Seam : public testing::Test {
 protected:
  Seam() { workspace.communicator = &communicator; }

  std::shared_ptr<const Matrix> copy_of(const Mesh &mesh, Mat mat) {
    std::shared_ptr<Pattern> pattern;
    return DistributedMatrix::copy_of(space_of(workspace, 0, mesh.model), mat, pattern);
  }
  std::shared_ptr<const Matrix> laplacian(const Mesh &mesh) { return copy_of(mesh, mesh.laplacian); }
  std::shared_ptr<const Matrix> squared_laplacian(const Mesh &mesh) {
    Handle<Mat> square;
    check(MatMatMult(mesh.laplacian, mesh.laplacian, MAT_INITIAL_MATRIX, PETSC_DEFAULT, square.out()));
    return copy_of(mesh, square);
  }

  MpiCommunicator communicator{PETSC_COMM_WORLD};
  Workspace workspace;
};

Vector times(const Operator &matrix, const Vector &x) {
  Vector y(matrix.space());
  matrix.multiply(x, y);
  return y;
}

double distance(const Vector &x, const Vector &y) {
  Vector difference(x.space());
  combine(1, x, -1, y, difference);
  return norm_inf(difference);
}

double energy(const Matrix &matrix, const Vector &b, const Vector &x) {
  return dot(x, times(matrix, x)) / 2 - dot(b, x);
}

TEST(Axis, EverySizeCoarsensToOneNodeAndKeepsStraightLines) {
  for (const Interpolation order : {Interpolation::kLinear, Interpolation::kCubic}) {
    for (Index size = 2; size <= 70; ++size) {
      std::vector<Axis> axes{Axis({0, size}, 0, false)};
      while (axes.back().nodes() > 2 && axes.size() < 10) axes.push_back(axes.back().coarsened());
      EXPECT_EQ(axes.back().coarsened().nodes(), 1);
      std::vector<double> line{0, static_cast<double>(size - 1)};
      for (auto axis = axes.rbegin() + 1; axis != axes.rend(); ++axis) {
        std::vector<double> finer(axis->nodes(), 0);
        for (Index node = 0; node < axis->nodes(); ++node) {
          for (const Parent &parent : axis->parents(node, order))
            finer[node] += parent.weight * line.at(parent.node);
        }
        line = finer;
      }
      for (Index node = 0; node < size; ++node) EXPECT_NEAR(line[node], node, 1e-12) << size;
    }
  }
}

TEST_F(Seam, AlgebraAgreesWithProductsOfVectors) {
  const Mesh mesh({.shape = {7, 6}, .layout = Layout::kLastProcessEmpty});
  const auto a = laplacian(mesh);
  const auto wider = squared_laplacian(mesh);
  const Vector x = random_vector(a->space(), 1);
  const Vector factors = random_vector(a->space(), 2);
  Vector expected(a->space());

  combine(1, times(*a, x), -0.5, times(*a, times(*a, x)), expected);
  EXPECT_LT(distance(times(*a->plus(-0.5, *wider), x), expected), 1e-13);
  combine(1, times(*a, x), 3, x, expected);
  EXPECT_LT(distance(times(*a->plus(3, *a->identity()), x), expected), 1e-13);
  multiply_entries(factors, x, expected);
  multiply_entries(factors, times(*a, expected), expected);
  EXPECT_LT(distance(times(*a->scaled(factors), x), expected), 1e-13);

  EXPECT_EQ(distance(a->diagonal(), filled(a->space(), 4)), 0);
  EXPECT_EQ(norm1(a->absolute_row_sums()), 4 * 42 + 2 * (6 * 6 + 7 * 5));
  const Mesh free_mesh({.shape = {7, 6}, .layout = Layout::kLastProcessEmpty, .side = Side::kFree});
  EXPECT_LT(distance(times(*a->graph_laplacian(), x), times(*laplacian(free_mesh), x)), 1e-13);
}

// Assembled row by row, because PETSc 3.22 converts a parallel AIJ matrix to SELL wrongly.
Handle<Mat> assembled_as(MatType type, Mat source) {
  PetscInt first = 0;
  PetscInt end = 0;
  check(MatGetOwnershipRange(source, &first, &end));
  Handle<Mat> mat;
  check(MatCreate(comm_of(source), mat.out()));
  check(MatSetSizes(mat, end - first, end - first, PETSC_DETERMINE, PETSC_DETERMINE));
  check(MatSetType(mat, type));
  check(MatSetUp(mat));
  for (PetscInt row = first; row < end; ++row) {
    PetscInt count = 0;
    const PetscInt *columns = nullptr;
    const PetscScalar *values = nullptr;
    check(MatGetRow(source, row, &count, &columns, &values));
    check(MatSetValues(mat, 1, &row, count, columns, values, INSERT_VALUES));
    check(MatRestoreRow(source, row, &count, &columns, &values));
  }
  check(MatAssemblyBegin(mat, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(mat, MAT_FINAL_ASSEMBLY));
  return mat;
}

TEST_F(Seam, EveryAssembledTypeGivesItsEntries) {
  const Mesh mesh({.shape = {7, 6}, .layout = Layout::kRows});
  const auto a = laplacian(mesh);
  const Vector x = random_vector(a->space(), 1);
  for (const MatType type : {MATBAIJ, MATSELL, MATDENSE}) {
    const Handle<Mat> mat = assembled_as(type, mesh.laplacian);
    EXPECT_TRUE(has_entries(mat)) << type;
    EXPECT_LT(distance(times(*copy_of(mesh, mat), x), times(*a, x)), 1e-13) << type;
  }
}

TEST_F(Seam, AMissingDiagonalIsStored) {
  const Mesh mesh({.shape = {8}, .layout = Layout::kRows});
  const auto swap = copy_of(mesh, mesh.mat_of(mesh.end - mesh.first, 8, [](PetscInt row) {
    return std::map<PetscInt, double>{{7 - row, 1}};
  }));
  EXPECT_EQ(distance(swap->plus(2, *swap->identity())->diagonal(), filled(swap->space(), 2)), 0);
  EXPECT_EQ(swap->to_csr().row_start[8], 16);
}

TEST_F(Seam, TheDirectSolverFindsTheSmallestEigenvalue) {
  const Mesh mesh({.shape = {11}, .layout = Layout::kLastProcessEmpty});
  const auto a = laplacian(mesh);
  const double smallest = 2 - 2 * std::cos(PETSC_PI / 12);
  const auto solver = a->direct_solver(nullptr);
  EXPECT_FALSE(solver->factorize(-1.001 * smallest));
  EXPECT_TRUE(solver->factorize(-0.999 * smallest));
  const auto doubled = a->direct_solver(a.get());
  EXPECT_TRUE(doubled->factorize(1));
  const Vector b = random_vector(a->space(), 3);
  Vector x(a->space());
  doubled->solve(b, x);
  scale(2, x);
  EXPECT_LT(distance(times(*a, x), b), 1e-13);
}

// With one unknown on each process a sweep is Jacobi's, which diverges on this matrix unless the pivots are raised.
TEST_F(Seam, SweepsAreAdjointAndLowerTheEnergy) {
  const Mesh tiny({.shape = {3}, .layout = Layout::kRows});
  const auto coupled = copy_of(tiny, tiny.mat_of(tiny.end - tiny.first, 3, [](PetscInt row) {
    return std::map<PetscInt, double>{{row, 1}, {(row + 1) % 3, 0.9}, {(row + 2) % 3, 0.9}};
  }));
  Vector swept(coupled->space());
  coupled->smooth(filled(coupled->space(), 1), swept, Sweep::kForwardFromZero);
  EXPECT_DOUBLE_EQ(entry(swept, 0),
                   1 / std::max(1.0, 1.25 * 0.9 * (process_count() > 2 ? 2 : process_count() - 1)));

  const Mesh mesh({.shape = {9, 5}, .layout = Layout::kLastProcessEmpty});
  for (const auto &a : {coupled, laplacian(mesh), squared_laplacian(mesh)}) {
    const Vector b = random_vector(a->space(), 4);
    const Vector c = random_vector(a->space(), 5);
    Vector x = filled(a->space(), kNotANumber);
    Vector y = zeros(a->space());
    a->smooth(b, x, Sweep::kForwardFromZero);
    a->smooth(c, y, Sweep::kBackward);
    EXPECT_NEAR(dot(c, x), dot(b, y), 1e-13);

    const Box box{filled(a->space(), -0.3), filled(a->space(), 0.05)};
    for (const Box *limits : {static_cast<const Box *>(nullptr), &box}) {
      fill(0, x);
      for (int sweep = 0; sweep < 8; ++sweep) {
        const double before = energy(*a, b, x);
        a->smooth(b, x, sweep % 2 == 0 ? Sweep::kForward : Sweep::kBackward, limits);
        EXPECT_LE(energy(*a, b, x), before + 1e-15);
      }
      EXPECT_LT(energy(*a, b, x), 0);
    }
    EXPECT_GE(min_entry(x), -0.3);
    EXPECT_EQ(max_entry(x), 0.05);
  }
}

TEST_F(Seam, SweepsLeaveRowsWithoutAPositiveDiagonal) {
  const Mesh mesh({});
  const auto a = laplacian(mesh);
  Vector entries = random_vector(a->space(), 6);
  set_entry(5, 0, entries);
  const Vector b = random_vector(a->space(), 7);
  Vector x = filled(a->space(), 7);
  a->diagonal_matrix(entries)->smooth(b, x, Sweep::kBackward);
  for (Index i = 0; i < x.size(); ++i) EXPECT_NEAR(x[i], entries[i] > 0 ? b[i] / entries[i] : 7, 1e-10);
}

TEST_F(Seam, StorageThatIsUsedAgainForgetsItsOldDiagonal) {
  const Mesh mesh({});
  const auto a = laplacian(mesh);
  for (const double entry : {2.0, 8.0}) {
    Vector x(a->space());
    a->diagonal_matrix(filled(a->space(), entry))->smooth(filled(a->space(), 1), x, Sweep::kForwardFromZero);
    EXPECT_EQ(distance(x, filled(a->space(), 1 / entry)), 0);
  }
}

TEST_F(Seam, InterpolationFollowsTheDmdasNumbering) {
  const Mesh mesh({.shape = {9, 13, 7}, .fields = 2});
  const DmdaGrid grid(workspace, mesh.dmda);
  const Handle<Mat> interpolation = grid.interpolation(grid.long_axes(), Interpolation::kLinear);
  const auto plane = [&](PetscInt row) {
    const auto [i, j, k] = mesh.node(row);
    return 1.0 + i + 20 * j + 400 * k + 8000 * (row % 2);
  };
  // A coarse node takes the value of the fine node under it, which is the row in which its weight is 1.
  Handle<Vec> coarse;
  check(MatCreateVecs(interpolation, coarse.out(), nullptr));
  const Handle<Vec> under = mesh.vec_of([&](PetscInt row) {
    const auto [i, j, k] = mesh.node(row);
    return i % 2 == 0 && j % 2 == 0 && k % 2 == 0 ? plane(row) : 0;
  });
  check(MatMultTranspose(interpolation, under, coarse));
  check(MatMult(interpolation, coarse, under));
  EXPECT_LT(distance(read_vec(grid.space(), under), read_vec(grid.space(), mesh.vec_of(plane))), 1e-10);
  EXPECT_EQ(grid.coarsened(grid.long_axes()).space().global_size(), 2 * 5 * 7 * 4);
}

TEST_F(Seam, GalerkinProductsStayRightWhenTheirSymbolicPhaseIsReused) {
  for (const Side side : {Side::kFixed, Side::kPeriodic}) {
    const Mesh mesh({.shape = {30, 23}, .side = side});
    const auto a = laplacian(mesh);
    const auto levels = make_dmda_levels(workspace, mesh.dmda, nullptr);
    const auto transfer = levels->transfer(0);
    EXPECT_EQ(distance(transfer->prolonged(filled(levels->space(1), 1)), filled(a->space(), 1)), 0);
    const Vector x = random_vector(levels->space(1), 8);
    const std::shared_ptr<const Matrix> masked = a->scaled(random_vector(a->space(), 9));
    for (const auto &fine : {a, masked, squared_laplacian(mesh), a}) {
      const Vector expected = transfer->restricted(times(*fine, transfer->prolonged(x)));
      EXPECT_LT(distance(times(*transfer->galerkin(*fine), x), expected), 1e-12);
    }
  }
}

TEST_F(Seam, OnlyStronglyCoupledAxesAreHalved) {
  const Mesh mesh({.shape = {33, 17}, .conductivity = {1e-3, 1, 1}});
  const auto a = laplacian(mesh);
  const Hierarchy hierarchy(a, *make_dmda_levels(workspace, mesh.dmda, nullptr)->coarsenings(0, *a).front());
  EXPECT_EQ(hierarchy.matrix(1).space().global_size(), 33 * 9);
  EXPECT_EQ(hierarchy.matrix(2).space().global_size(), 33 * 5);
}

TEST_F(Seam, ACycleHasOneReductionAndFourExchangesOnEachLevel) {
  const Mesh mesh({.shape = {50, 50}});
  const auto a = laplacian(mesh);
  const MultigridCycle cycle(Hierarchy(a, *make_dmda_levels(workspace, mesh.dmda, nullptr)->coarsenings(0, *a)[0]));
  const Vector b = times(cycle, filled(a->space(), 1));  // the first cycle also sets up the exchanges
  check(PetscLogDefaultBegin());
  const auto exchanges = [] {
    PetscLogEvent event = 0;
    PetscEventPerfInfo info{};
    check(PetscLogEventGetId("VecScatterBegin", &event));
    check(PetscLogEventGetPerfInfo(0, event, &info));
    return info.count;
  };
  const int exchanges_before = exchanges();
  const double reductions_before = petsc_allreduce_ct;
  times(cycle, b);
  const int parallel = process_count() > 1 ? 1 : 0;
  EXPECT_EQ(cycle.hierarchy().size(), 4);
  EXPECT_EQ(exchanges() - exchanges_before, 4 * 3 * parallel);
  EXPECT_EQ(petsc_allreduce_ct - reductions_before, parallel);
}

TEST_F(Seam, AlgebraicCoarseningTakesMaskedAndIndefiniteMatrices) {
  const Mesh mesh({.shape = {40, 40}, .layout = Layout::kLastProcessEmpty});
  const auto a = laplacian(mesh);
  Vector mask = random_vector(a->space(), 10);
  for (Index i = 0; i < mask.size(); ++i) mask[i] = mask[i] > -0.6 ? 1 : 0;
  const std::shared_ptr<const Matrix> variants[] = {a->scaled(mask), a->plus(-2, *a->identity()),
                                                    a->plus(-5, *a->identity()), a->plus(-1, *a)};
  for (const auto &matrix : variants) {
    const Hierarchy hierarchy(matrix, *make_algebraic_coarsening("test_"));
    const Matrix &coarsest = hierarchy.matrix(hierarchy.size() - 1);
    EXPECT_TRUE(all_finite(coarsest.absolute_row_sums()));
    EXPECT_LT(coarsest.space().global_size(), 200);
  }
}

TEST_F(Seam, ColouringRecoversAHessianAndNoticesAWiderOne) {
  for (const MeshSpec &spec : {MeshSpec{.shape = {17}}, MeshSpec{.shape = {11, 7}, .side = Side::kPeriodic},
                               MeshSpec{.shape = {11, 7}}, MeshSpec{.shape = {5, 7, 4}, .fields = 2}}) {
    const Mesh mesh(spec);
    const Space space = space_of(workspace, 0, mesh.model);
    const auto a = laplacian(mesh)->scaled(random_vector(space, 11));
    const Vector x = random_vector(space, 12);
    const Vector y = random_vector(space, 13);
    const auto recovery = make_dmda_recovery(mesh.dmda);
    const Recovered narrow = recovery->recover(*a, kEpsilon);
    EXPECT_TRUE(narrow.exact);
    EXPECT_LT(distance(times(*narrow.matrix, x), times(*a, x)), 1e-13);

    const auto square = squared_laplacian(mesh)->scaled(y);
    const Recovered wide = recovery->recover(*square, kEpsilon);
    EXPECT_FALSE(wide.exact);
    EXPECT_NEAR(dot(x, times(*wide.matrix, y)), dot(y, times(*wide.matrix, x)), 1e-11);
    const Recovered whole = make_column_recovery(PETSC_COMM_WORLD)->recover(*square, kEpsilon);
    EXPECT_TRUE(whole.exact);
    EXPECT_LT(distance(times(*whole.matrix, x), times(*square, x)), 1e-12);
  }
}

}  // namespace
}  // namespace mlopt::petsc::test
