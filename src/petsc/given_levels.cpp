// Levels from interpolation matrices.
#include "levels/hierarchy.hpp"
#include "petsc/levels.hpp"
#include "petsc/transfer.hpp"

namespace mlopt::petsc {
namespace {

// Up to this size the user's last level is factorized, and a larger one is coarsened further.
constexpr Index kLargestGivenCoarsest = 2000;

class GivenCoarsening final : public Coarsening {
 public:
  GivenCoarsening(Transfers transfers, std::shared_ptr<const Coarsening> algebraic)
      : transfers_(std::move(transfers)), algebraic_(std::move(algebraic)) {}

  std::string_view name() const override { return "given"; }
  std::shared_ptr<const Transfer> next(const Matrix &matrix, const Transfer *above) const override {
    const Index below_last = matrix.space().level() - std::ssize(transfers_);
    if (below_last < 0) return transfers_[matrix.space().level()];
    if (below_last > 0) return algebraic_->next(matrix, above);
    const bool go_on = algebraic_ && matrix.space().global_size() > kLargestGivenCoarsest;
    return go_on ? algebraic_->next(matrix, nullptr) : nullptr;
  }

 private:
  Transfers transfers_;
  std::shared_ptr<const Coarsening> algebraic_;
};

void check_interpolation(const Space &fine, Mat interpolation) {
  PetscInt rows = 0;
  PetscInt columns = 0;
  PetscInt own_rows = 0;
  PetscBool assembled = PETSC_FALSE;
  check(MatAssembled(interpolation, &assembled));
  if (fine.on_any_process(assembled == PETSC_FALSE)) {
    fail(MLOPT_ERROR_ARGUMENT, "interpolation ", fine.level(), " is not assembled");
  }
  check(MatGetSize(interpolation, &rows, &columns));
  check(MatGetLocalSize(interpolation, &own_rows, nullptr));
  if (rows != fine.global_size() || columns < 1 || columns > rows) {
    fail(MLOPT_ERROR_ARGUMENT, "interpolation ", fine.level(), " is ", rows, " by ", columns, "; expected ",
         fine.global_size(), " rows and between 1 and as many columns");
  }
  if (fine.on_any_process(own_rows != fine.size())) {
    fail(MLOPT_ERROR_ARGUMENT, "the rows of interpolation ", fine.level(), " are not distributed like level ",
         fine.level());
  }
  PetscReal size = 0;
  check(MatNorm(as_aij(interpolation), NORM_FROBENIUS, &size));
  if (!std::isfinite(size))
    fail(MLOPT_ERROR_ARGUMENT, "interpolation ", fine.level(), " holds a NaN or an infinity");
}

class GivenLevels final : public Levels {
 public:
  GivenLevels(const Space &finest, const std::vector<Handle<Mat>> &interpolations,
              std::shared_ptr<const Coarsening> algebraic)
      : finest_(finest), algebraic_(std::move(algebraic)) {
    for (Mat interpolation : interpolations) {
      const Space fine = transfers_.empty() ? finest : transfers_.back()->coarse();
      check_interpolation(fine, interpolation);
      transfers_.push_back(std::make_shared<DistributedTransfer>(fine, interpolation));
    }
  }

  int count() const override { return static_cast<int>(transfers_.size()) + 1; }
  Space space(int level) const override { return level == 0 ? finest_ : transfers_[level - 1]->coarse(); }
  std::shared_ptr<const Transfer> transfer(int level) const override { return transfers_[level]; }
  Coarsenings coarsenings(int /*level*/, const Matrix & /*hessian*/) const override {
    Coarsenings rules;
    if (!transfers_.empty()) rules.push_back(std::make_shared<GivenCoarsening>(transfers_, algebraic_));
    if (algebraic_) rules.push_back(algebraic_);
    return rules;
  }

 private:
  Space finest_;
  Transfers transfers_;
  std::shared_ptr<const Coarsening> algebraic_;
};

}  // namespace

std::shared_ptr<const Levels> make_given_levels(const Space &finest, const std::vector<Handle<Mat>> &interpolations,
                                                std::shared_ptr<const Coarsening> algebraic) {
  return std::make_shared<GivenLevels>(finest, interpolations, std::move(algebraic));
}

}  // namespace mlopt::petsc
