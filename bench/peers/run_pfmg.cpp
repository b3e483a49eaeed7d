// One cold solve of a quadratic problem by hypre's conjugate gradients with a PFMG V(1,1) cycle, on half the
// symmetric stencil. The clock starts after MPI_Init. The options relax_type, rap_type and skip_relax are PFMG's.
#include <HYPRE_struct_ls.h>

#include <numeric>
#include <stdexcept>

#include "slab.hpp"

namespace mlopt::bench {
namespace {

struct Box {
  Box(const gallery::Grid &grid, gallery::Slices slices) {
    for (int d = 0; d < grid.dims; ++d) upper[d] = grid.axes[d].count - 1;
    lower[grid.dims - 1] = slices.begin;
    upper[grid.dims - 1] = slices.end - 1;
  }
  std::array<HYPRE_Int, 3> lower{};
  std::array<HYPRE_Int, 3> upper{};
};

// The gallery's stencils are sorted, so the entries up to the centre are one of each opposite pair.
void fill_matrix(const Slab &slab, const double *zero, HYPRE_StructMatrix matrix) {
  const gallery::SlicedProblem &problem = slab.problem;
  const gallery::Grid &grid = problem.grid();
  const std::vector<gallery::Offset> stencil = problem.stencil();
  std::vector<HYPRE_Int> kept(stencil.size() / 2 + 1);
  std::iota(kept.begin(), kept.end(), 0);
  std::vector<double> values(problem.entry_start(1));
  for (int64_t slice = slab.slices.begin; slice < slab.slices.end; ++slice) {
    problem.hessian_slices({slice, slice + 1}, zero, values.data());
    size_t count = 0;
    for (size_t source = 0; source < values.size();) {
      gallery::Node node = grid.node(problem.slice_start(slice) + source / stencil.size());
      for (; node[0] < grid.axes[0].count; ++node[0], source += stencil.size()) {
        for (const HYPRE_Int k : kept) {
          values[count++] = grid.contains(gallery::shifted(node, stencil[k])) ? values[source + k] : 0;
        }
      }
    }
    Box box(grid, {slice, slice + 1});
    HYPRE_StructMatrixSetBoxValues(matrix, box.lower.data(), box.upper.data(), std::ssize(kept), kept.data(),
                                   values.data());
  }
}

HYPRE_StructMatrix make_matrix(const Slab &slab, const double *zero, HYPRE_StructGrid grid) {
  std::vector<gallery::Offset> offsets = slab.problem.stencil();
  const auto count = static_cast<HYPRE_Int>(offsets.size() / 2 + 1);
  HYPRE_StructStencil stencil = nullptr;
  HYPRE_StructStencilCreate(slab.problem.grid().dims, count, &stencil);
  for (HYPRE_Int k = 0; k < count; ++k) HYPRE_StructStencilSetElement(stencil, k, offsets[k].data());
  HYPRE_StructMatrix matrix = nullptr;
  HYPRE_StructMatrixCreate(MPI_COMM_WORLD, grid, stencil, &matrix);
  HYPRE_StructMatrixSetSymmetric(matrix, 1);
  HYPRE_StructMatrixInitialize(matrix);
  fill_matrix(slab, zero, matrix);
  HYPRE_StructMatrixAssemble(matrix);
  HYPRE_StructStencilDestroy(stencil);
  return matrix;
}

HYPRE_StructVector make_vector(HYPRE_StructGrid grid, Box box, double *values) {
  HYPRE_StructVector vector = nullptr;
  HYPRE_StructVectorCreate(MPI_COMM_WORLD, grid, &vector);
  HYPRE_StructVectorInitialize(vector);
  if (values != nullptr) HYPRE_StructVectorSetBoxValues(vector, box.lower.data(), box.upper.data(), values);
  HYPRE_StructVectorAssemble(vector);
  return vector;
}

// Returns the conjugate-gradient solver and its preconditioner.
std::array<HYPRE_StructSolver, 2> make_solvers(Request request) {
  HYPRE_StructSolver cg = nullptr;
  HYPRE_StructSolver cycle = nullptr;
  HYPRE_StructPCGCreate(MPI_COMM_WORLD, &cg);
  HYPRE_StructPCGSetTol(cg, take_option(request, "gradient_rtol", 1e-8));
  HYPRE_StructPCGSetTwoNorm(cg, 1);
  HYPRE_StructPFMGCreate(MPI_COMM_WORLD, &cycle);
  HYPRE_StructPFMGSetMaxIter(cycle, 1);
  HYPRE_StructPFMGSetTol(cycle, 0);
  HYPRE_StructPFMGSetZeroGuess(cycle);
  HYPRE_StructPFMGSetRelaxType(cycle, static_cast<HYPRE_Int>(take_option(request, "relax_type", 1)));
  HYPRE_StructPFMGSetRAPType(cycle, static_cast<HYPRE_Int>(take_option(request, "rap_type", 0)));
  HYPRE_StructPFMGSetSkipRelax(cycle, static_cast<HYPRE_Int>(take_option(request, "skip_relax", 1)));
  HYPRE_StructPCGSetPrecond(cg, HYPRE_StructPFMGSolve, HYPRE_StructPFMGSetup, cycle);
  if (!request.options.empty()) throw std::invalid_argument("unknown option " + request.options[0]);
  return {cg, cycle};
}

void solve_by_pfmg(const Request &request) {
  const auto problem = gallery::make_problem(request.name, request.size, request.parameters);
  const Slab slab(*problem);
  if (problem->grid().dims == 0 || problem->grid().fields != 1 || slab.problem.ghost_slices() != 1) {
    throw std::invalid_argument("PFMG takes one field on a grid, coupled to its nearest nodes");
  }
  const int64_t ghosts = slab.problem.slice_start(1);
  std::vector<double> ghosted(slab.size() + 2 * ghosts);
  double *x = &ghosted[ghosts];
  Box box(problem->grid(), slab.slices);
  Measurement measurement;

  const Stopwatch stopwatch = start_together();
  HYPRE_StructGrid grid = nullptr;
  HYPRE_StructGridCreate(MPI_COMM_WORLD, problem->grid().dims, &grid);
  HYPRE_StructGridSetExtents(grid, box.lower.data(), box.upper.data());
  HYPRE_StructGridAssemble(grid);
  HYPRE_StructMatrix matrix = make_matrix(slab, x, grid);
  std::vector<double> energies(slab.slices.end - slab.slices.begin);
  std::vector<double> descent(slab.size());
  slab.problem.evaluate_slices(slab.slices, x, energies.data(), descent.data());
  for (double &value : descent) value = -value;
  HYPRE_StructVector right_side = make_vector(grid, box, descent.data());
  measurement.callback_seconds = stopwatch.seconds();
  HYPRE_StructVector solution = make_vector(grid, box, nullptr);
  const auto [cg, cycle] = make_solvers(request);
  HYPRE_StructPCGSetup(cg, matrix, right_side, solution);
  HYPRE_StructPCGSolve(cg, matrix, right_side, solution);
  HYPRE_StructVectorGetBoxValues(solution, box.lower.data(), box.upper.data(), x);
  measurement.seconds = stopwatch.seconds();

  HYPRE_Int iterations = 0;
  HYPRE_StructPCGGetNumIterations(cg, &iterations);
  measurement.iterations = iterations;
  HYPRE_StructPFMGDestroy(cycle);
  HYPRE_StructPCGDestroy(cg);
  HYPRE_StructVectorDestroy(solution);
  HYPRE_StructVectorDestroy(right_side);
  HYPRE_StructMatrixDestroy(matrix);
  HYPRE_StructGridDestroy(grid);
  slab.report(x, measurement);
}

}  // namespace
}  // namespace mlopt::bench

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  HYPRE_Init();
  const int status = mlopt::bench::run_program(argc, argv, mlopt::bench::solve_by_pfmg);
  HYPRE_Finalize();
  MPI_Finalize();
  return status;
}
