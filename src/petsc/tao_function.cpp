#include "petsc/tao_function.hpp"

#include <petsc/private/taoimpl.h>

#include "petsc/matrix.hpp"

namespace mlopt::petsc {
namespace {

bool has_a_type(Mat mat) {
  MatType type = nullptr;
  check(MatGetType(mat, &type));
  return type != nullptr;
}

bool is_stored(Mat mat) { return mat != nullptr && has_a_type(mat) && has_entries(mat); }

void check_hessian_shape(const Space &space, Mat mat) {
  PetscInt rows = 0;
  PetscInt columns = 0;
  PetscBool assembled = PETSC_FALSE;
  check(MatGetLocalSize(mat, &rows, &columns));
  check(MatAssembled(mat, &assembled));
  const bool fits = rows == space.size() && columns == space.size();
  if (!space.on_any_process(!fits || assembled == PETSC_FALSE)) return;
  fail(MLOPT_ERROR_ARGUMENT, space.on_any_process(!fits)
                                 ? "the Hessian's rows and columns are not distributed like the solution vector"
                                 : "the Hessian routine left its matrix unassembled");
}

bool holds_same_entries(Vec vec, const Vector &x) {
  const PetscScalar *entries = nullptr;
  check(VecGetArrayRead(vec, &entries));
  const bool same = std::equal(x.data(), x.data() + x.size(), entries);
  check(VecRestoreArrayRead(vec, &entries));
  return !x.space().on_any_process(!same);
}

class PreconditionerRecovery final : public Recovery {
 public:
  explicit PreconditionerRecovery(std::shared_ptr<TaoFunction> function) : function_(std::move(function)) {}

  // The product is taken first because it makes the user's routine fill both matrices at this point.
  Recovered recover(const Operator &product, double /*relative_error*/) override {
    const Vector probe = random_vector(product.space(), 0);
    Vector true_product(product.space());
    product.apply(probe, true_product);
    auto matrix = function_->preconditioner_entries();
    constexpr double kRounding = 1000 * kEpsilon;
    return {matrix, matrix && recovery_mismatch(*matrix, probe, true_product) <= kRounding};
  }

 private:
  std::shared_ptr<TaoFunction> function_;
};

}  // namespace

TaoFunction::TaoFunction(Tao tao, const Vector &start)
    : tao_(tao),
      comm_(comm_of(tao)),
      space_(start.space()),
      input_(vec_like(tao->solution)),
      output_(vec_like(tao->solution)) {
  abilities_.objective_alone = tao->ops->computeobjective != nullptr;
  abilities_.gradient_alone = tao->ops->computegradient != nullptr;
  abilities_.both_together = tao->ops->computeobjectiveandgradient != nullptr;
  if (!abilities_.both_together && !(abilities_.objective_alone && abilities_.gradient_alone)) {
    fail(MLOPT_ERROR_ARGUMENT,
         "f and its gradient are needed: call TaoSetObjectiveAndGradient(), or both "
         "TaoSetObjective() and TaoSetGradient()");
  }
  classify_hessian(start);
}

// PETSc's differences of the gradient count as no Hessian, unless they bring a preconditioning matrix: the core's
// own stay within the bounds and know their error.
void TaoFunction::classify_hessian(const Vector &start) {
  const auto routine = tao_->ops->computehessian;
  if (routine == nullptr || routine == TaoDefaultComputeHessianMFFD || tao_->hessian == nullptr) return;
  if (!has_a_type(tao_->hessian)) compute_hessian(start);
  if (has_type(tao_->hessian, MATMFFD) && !is_stored(tao_->hessian_pre)) return;
  abilities_.hessian_entries = has_entries(tao_->hessian);
  abilities_.hessian_vector = !abilities_.hessian_entries;
}

bool TaoFunction::evaluate(const Vector &x, double *f, Vector *g) {
  write_vec(x, input_);
  if (f != nullptr && g != nullptr) {
    check_on_all(comm_, TaoComputeObjectiveAndGradient(tao_, input_, f, output_));
  } else {
    check_on_all(comm_,
                 f != nullptr ? TaoComputeObjective(tao_, input_, f) : TaoComputeGradient(tao_, input_, output_));
  }
  if (g != nullptr) read_vec(output_, *g);
  // All processes go on with one value, even if only one of them reports a NaN.
  if (f != nullptr) *f = space_.global_max(std::isfinite(*f) ? *f : kInfinity);
  return true;
}

void TaoFunction::compute_hessian(const Vector &x) {
  if (hessian_point_ == nullptr) hessian_point_ = vec_like(tao_->solution);
  write_vec(x, hessian_point_);
  Mat preconditioner = tao_->hessian_pre != nullptr ? tao_->hessian_pre : tao_->hessian;
  check_on_all(comm_, TaoComputeHessian(tao_, hessian_point_, tao_->hessian, preconditioner));
}

bool TaoFunction::hessian_vector(const Vector &x, const Vector &v, Vector &product) {
  if (hessian_point_ == nullptr || !holds_same_entries(hessian_point_, x)) compute_hessian(x);
  write_vec(v, input_);
  check_on_all(comm_, MatMult(tao_->hessian, input_, output_));
  read_vec(output_, product);
  return true;
}

std::shared_ptr<const Matrix> TaoFunction::hessian_entries(const Vector &x) {
  compute_hessian(x);
  return finite_copy(tao_->hessian);
}

bool TaoFunction::has_preconditioner_entries() const {
  return abilities_.hessian_vector && is_stored(tao_->hessian_pre);
}

std::shared_ptr<const Matrix> TaoFunction::preconditioner_entries() { return finite_copy(tao_->hessian_pre); }

std::shared_ptr<const Matrix> TaoFunction::finite_copy(Mat mat) {
  check_hessian_shape(space_, mat);
  std::shared_ptr<const Matrix> copy = DistributedMatrix::copy_of(space_, mat, pattern_);
  return all_finite(copy->absolute_row_sums()) ? copy : nullptr;
}

std::shared_ptr<Recovery> make_preconditioner_recovery(std::shared_ptr<TaoFunction> function) {
  return std::make_shared<PreconditionerRecovery>(std::move(function));
}

}  // namespace mlopt::petsc
