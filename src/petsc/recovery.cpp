#include "petsc/recovery.hpp"

#include <petscdmda.h>

#include "petsc/matrix.hpp"

namespace mlopt::petsc {
namespace {

// A recovered matrix is exact if it misses a product by no more than this many times the products' error.
constexpr double kMismatchAllowance = 1000;
constexpr std::uint64_t kProbeSeed = 7;

// No row of the pattern has two columns of one colour.
struct Colouring {
  std::shared_ptr<Pattern> pattern;
  Vector colours;
};

class ColouredRecovery final : public Recovery {
 public:
  explicit ColouredRecovery(std::function<Colouring(const Space &)> colour) : colour_(std::move(colour)) {}

  Recovered recover(const Operator &product, double relative_error) override {
    const Space &space = product.space();
    if (!colouring_.pattern) colouring_ = colour_(space);
    const std::shared_ptr<const DistributedMatrix> matrix = from_products(product);
    const Vector probe = random_vector(space, kProbeSeed);
    Vector true_product(space);
    product.apply(probe, true_product);
    if (recovery_mismatch(*matrix, probe, true_product) <= kMismatchAllowance * relative_error)
      return {matrix, true};
    return {symmetric_part(*matrix), false};
  }

 private:
  std::shared_ptr<const DistributedMatrix> from_products(const Operator &product) const {
    const Space &space = product.space();
    const Vector &colours = colouring_.colours;
    std::vector<Vector> products;
    Vector seed(space);
    for (Index colour = 0, last = std::lround(max_entry(colours)); colour <= last; ++colour) {
      space.for_each([&](Index i) { seed[i] = colours[i] == static_cast<double>(colour) ? 1 : 0; });
      product.apply(seed, products.emplace_back(space));
    }
    const Array<double> ghost_colours = colouring_.pattern->ghosts(colours);
    return std::make_shared<DistributedMatrix>(colouring_.pattern, [&](const Place &place) {
      const double colour = place.ghost ? ghost_colours[place.column] : colours[place.column];
      return products[static_cast<std::size_t>(colour)][place.row];
    });
  }

  std::shared_ptr<const Matrix> symmetric_part(const DistributedMatrix &matrix) const {
    Handle<Mat> mean;
    check(MatTranspose(matrix.mat(), MAT_INITIAL_MATRIX, mean.out()));
    check(MatAXPY(mean, 1, matrix.mat(), SUBSET_NONZERO_PATTERN));
    check(MatScale(mean, 0.5));
    std::shared_ptr<Pattern> pattern = colouring_.pattern;
    return DistributedMatrix::copy_of(matrix.space(), mean, pattern);
  }

  std::function<Colouring(const Space &)> colour_;
  Colouring colouring_;
};

// The DMDA's own colouring needs the length of a periodic axis to be a multiple of the stencil's.
ISColoring colouring_of(DM dmda, Mat structure) {
  DMBoundaryType x = DM_BOUNDARY_NONE;
  DMBoundaryType y = DM_BOUNDARY_NONE;
  DMBoundaryType z = DM_BOUNDARY_NONE;
  check(DMDAGetInfo(dmda, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, &x, &y,
                    &z, nullptr));
  ISColoring colouring = nullptr;
  if (x != DM_BOUNDARY_PERIODIC && y != DM_BOUNDARY_PERIODIC && z != DM_BOUNDARY_PERIODIC) {
    check(DMCreateColoring(dmda, IS_COLORING_GLOBAL, &colouring));
    return colouring;
  }
  Handle<MatColoring> greedy;
  check(MatColoringCreate(structure, greedy.out()));
  check(MatColoringSetType(greedy, MATCOLORINGGREEDY));
  check(MatColoringSetDistance(greedy, 2));
  check(MatColoringSetWeightType(greedy, MAT_COLORING_WEIGHT_RANDOM));
  check(MatColoringApply(greedy, &colouring));
  return colouring;
}

Colouring colour_dmda(DM users, const Space &space) {
  // A twin, since the user may have chosen another matrix type for theirs.
  PetscInt fields = 1;
  Handle<DM> dmda;
  Handle<Mat> structure;
  check(DMDAGetDof(users, &fields));
  check(DMDACreateCompatibleDMDA(users, fields, dmda.out()));
  check(DMSetMatType(dmda, MATAIJ));
  check(DMCreateMatrix(dmda, structure.out()));

  Colouring result{std::make_shared<Pattern>(space, as_aij_with_diagonal(space, structure)), Vector(space)};
  ISColoring colouring = colouring_of(dmda, structure);
  const ISColoringValue *colours = nullptr;
  check(ISColoringGetColors(colouring, nullptr, nullptr, &colours));
  std::copy_n(colours, space.size(), result.colours.data());
  check(ISColoringDestroy(&colouring));
  return result;
}

Colouring colour_each_column(MPI_Comm comm, const Space &space) {
  RowList rows(space.arena());
  Vector colours(space);
  for (Index row = 0; row < space.size(); ++row) {
    colours[row] = static_cast<double>(space.first() + row);
    for (Index column = 0; column < space.global_size(); ++column) rows.add(column, 0);
    rows.end_row();
  }
  return {std::make_shared<Pattern>(space, make_aij(comm, space, space, 1, rows)), std::move(colours)};
}

}  // namespace

std::shared_ptr<Recovery> make_dmda_recovery(DM dmda) {
  return std::make_shared<ColouredRecovery>([dmda](const Space &space) { return colour_dmda(dmda, space); });
}

std::shared_ptr<Recovery> make_column_recovery(MPI_Comm comm) {
  return std::make_shared<ColouredRecovery>([comm](const Space &space) { return colour_each_column(comm, space); });
}

}  // namespace mlopt::petsc
