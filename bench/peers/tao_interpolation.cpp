#include "tao_interpolation.hpp"

namespace mlopt::bench {
namespace {

using Weights = std::vector<std::pair<int64_t, double>>;

std::vector<Weights> axis_weights(int64_t coarse, int64_t fine, Interpolated what) {
  std::vector<Weights> rows(fine);
  for (int64_t i = 0; i < fine; ++i) {
    rows[i] = i % 2 == 1 || fine == 1 ? Weights{{i / 2, 1}} : Weights{{i / 2 - 1, 0.5}, {i / 2, 0.5}};
  }
  if (fine == 1) return rows;
  const bool extrapolate = what == Interpolated::kSolution && coarse > 1;
  rows.front() = extrapolate ? Weights{{0, 1.5}, {1, -0.5}} : Weights{{0, 0.5}};
  rows.back() = extrapolate ? Weights{{coarse - 2, -0.5}, {coarse - 1, 1.5}} : Weights{{coarse - 1, 0.5}};
  return rows;
}

}  // namespace

std::vector<std::unique_ptr<Problem>> make_levels(const Request &request, int64_t coarsest) {
  std::vector<std::unique_ptr<Problem>> levels;
  levels.push_back(gallery::make_problem(request.name, request.size, request.parameters));
  gallery::Size size = levels[0]->setting().size;
  while (*std::min_element(size.begin(), size.end()) > coarsest) {
    for (size_t d = 0; d < size.size(); ++d) {
      if (levels[0]->grid().dims == 0 || size[d] % 2 == 0 || levels[0]->grid().axes[d].free_sides() > 0) {
        throw std::invalid_argument("coarse grids for TAO need fixed sides and a size of the form 2^k - 1");
      }
      size[d] /= 2;
    }
    levels.push_back(gallery::make_problem(request.name, size, request.parameters));
  }
  return levels;
}

Owned<Mat> make_interpolation(const Slab &coarse, const Slab &fine, Interpolated what) {
  const gallery::Grid &from = coarse.problem.grid();
  const gallery::Grid &to = fine.problem.grid();
  std::array<std::vector<Weights>, 3> axes;
  for (int d = 0; d < 3; ++d) axes[d] = axis_weights(from.axes[d].count, to.axes[d].count, what);

  std::vector<PetscInt> row_start{0};
  std::vector<PetscInt> columns;
  std::vector<PetscScalar> values;
  row_start.reserve(fine.size() + 1);
  columns.reserve(4 * fine.size());
  values.reserve(4 * fine.size());
  for (int64_t row = fine.first(), end = row + fine.size(); row < end; row += to.axes[0].count) {
    const gallery::Node line = to.node(row);
    for (const Weights &along : axes[0]) {
      for (const auto &[k, z_weight] : axes[2][line[2]]) {
        for (const auto &[j, y_weight] : axes[1][line[1]]) {
          for (const auto &[i, x_weight] : along) {
            columns.push_back(from.number({i, j, k}));
            values.push_back(x_weight * y_weight * z_weight);
          }
        }
      }
      row_start.push_back(std::ssize(columns));
    }
  }
  Owned<Mat> matrix;
  require(MatCreate(PETSC_COMM_WORLD, matrix.address()));
  require(MatSetSizes(matrix, fine.size(), coarse.size(), PETSC_DETERMINE, PETSC_DETERMINE));
  require(MatSetType(matrix, MATAIJ));
  // PETSc acts on the call that suits the number of ranks.
  require(MatSeqAIJSetPreallocationCSR(matrix, row_start.data(), columns.data(), values.data()));
  require(MatMPIAIJSetPreallocationCSR(matrix, row_start.data(), columns.data(), values.data()));
  return matrix;
}

}  // namespace mlopt::bench
