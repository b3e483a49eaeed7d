// Levels from PETSc's smoothed aggregation. GAMG builds all of them at once, and only its interpolations are kept.
#include <petscksp.h>

#include "petsc/levels.hpp"
#include "petsc/matrix.hpp"
#include "petsc/transfer.hpp"

namespace mlopt::petsc {
namespace {

class AlgebraicTransfer final : public DistributedTransfer {
 public:
  using DistributedTransfer::DistributedTransfer;
  std::shared_ptr<const Transfer> below;
};

// GAMG divides by the diagonal, which is zero in a masked row and negative under negative curvature.
std::unique_ptr<Matrix> with_positive_diagonal(const Matrix &matrix) {
  const Vector diagonal = matrix.diagonal();
  Vector raise = matrix.absolute_row_sums();
  const double largest = norm_inf(raise);
  const double fallback = largest > 0 ? largest : 1;
  matrix.space().for_each([&](Index row) {
    const double wanted = raise[row] > 0 ? raise[row] : fallback;
    raise[row] = diagonal[row] > 0 ? 0 : wanted - diagonal[row];
  });
  return matrix.plus(1, *matrix.diagonal_matrix(raise));
}

class AlgebraicCoarsening final : public Coarsening {
 public:
  explicit AlgebraicCoarsening(std::string prefix) : prefix_(std::move(prefix)) {}

  std::string_view name() const override { return "algebraic"; }
  std::shared_ptr<const Transfer> next(const Matrix &matrix, const Transfer *above) const override {
    if (above != nullptr) return dynamic_cast<const AlgebraicTransfer &>(*above).below;
    if (matrix.space().global_size() <= kCoarsestSize) return nullptr;
    const auto definite = with_positive_diagonal(matrix);
    return transfers_of(set_up_gamg(DistributedMatrix::from(*definite)), matrix.space());
  }

 private:
  Handle<PC> set_up_gamg(const DistributedMatrix &matrix) const {
    check(MatSetNearNullSpace(matrix.mat(), matrix.pattern()->near_null_space));
    check(MatSetOption(matrix.mat(), MAT_SYMMETRIC, PETSC_TRUE));
    Handle<PC> gamg;
    check(PCCreate(matrix.pattern()->comm(), gamg.out()));
    check(PCSetOptionsPrefix(gamg, prefix_.c_str()));
    check(PCSetOperators(gamg, matrix.mat(), matrix.mat()));
    check(PCSetType(gamg, PCGAMG));
    check(PCGAMGSetCoarseEqLim(gamg, kCoarsestSize));
    check(PCSetFromOptions(gamg));
    if (!has_type(gamg.get(), PCGAMG)) fail(MLOPT_ERROR_ARGUMENT, "-", prefix_, "pc_type can only be gamg");
    check(PCSetUp(gamg));
    return gamg;
  }

  static std::shared_ptr<const Transfer> transfers_of(PC gamg, const Space &top) {
    PetscInt levels = 0;
    check(PCMGGetLevels(gamg, &levels));
    std::shared_ptr<const Transfer> first;
    std::shared_ptr<AlgebraicTransfer> last;
    for (PetscInt level = levels - 1; level > 0; --level) {  // PETSc counts from the coarsest
      Mat interpolation = nullptr;
      check(PCMGGetInterpolation(gamg, level, &interpolation));
      auto transfer = std::make_shared<AlgebraicTransfer>(last ? last->coarse() : top, interpolation);
      if (transfer->coarse().global_size() == 0) break;
      (last ? last->below : first) = transfer;
      last = std::move(transfer);
    }
    return first;
  }

  std::string prefix_;
};

}  // namespace

std::shared_ptr<const Coarsening> make_algebraic_coarsening(std::string prefix) {
  return std::make_shared<AlgebraicCoarsening>(std::move(prefix));
}

}  // namespace mlopt::petsc
