#include "petsc/matrix.hpp"

#include "linalg/csr_matrix.hpp"

namespace mlopt::petsc {
namespace {

bool on_diagonal(const Place &place) { return !place.ghost && place.column == place.row; }

Space whole_space(const Space &part) { return {part.workspace(), part.level(), part.global_size()}; }

// Every process solves the whole system and keeps its part.
class ReplicatedSolver final : public DirectSolver {
 public:
  ReplicatedSolver(const Space &part, std::unique_ptr<DirectSolver> whole)
      : part_(part), whole_(std::move(whole)) {}

  bool factorize(double shift) override { return !part_.on_any_process(!whole_->factorize(shift)); }

  void solve(const Vector &b, Vector &x) const override {
    Vector whole_b = zeros(whole_space(part_));
    std::copy_n(b.data(), b.size(), whole_b.data() + part_.first());
    part_.workspace().communicator->sum({whole_b.data(), static_cast<std::size_t>(whole_b.size())});
    Vector whole_x(whole_b.space());
    whole_->solve(whole_b, whole_x);
    std::copy_n(whole_x.data() + part_.first(), x.size(), x.data());
  }

 private:
  Space part_;
  std::unique_ptr<DirectSolver> whole_;
};

}  // namespace

std::unique_ptr<DistributedMatrix> DistributedMatrix::copy_of(const Space &space, Mat mat,
                                                              std::shared_ptr<Pattern> &pattern) {
  const Handle<Mat> aij = as_aij_with_diagonal(space, mat);
  if (!pattern || !pattern->describes(aij)) pattern = std::make_shared<Pattern>(space, aij);
  MatNullSpace modes = nullptr;
  check(MatGetNearNullSpace(mat, &modes));
  pattern->near_null_space = Handle<MatNullSpace>(modes);
  const Blocks source(aij);
  return std::make_unique<DistributedMatrix>(pattern, [&](const Place &place) { return value_in(source, place); });
}

void DistributedMatrix::multiply(const Vector &x, Vector &y) const {
  check(MatMult(mat(), pattern_->input.on(x), pattern_->output.on(y)));
}

Vector DistributedMatrix::diagonal() const {
  Vector entries(space());
  space().for_each([&](Index row) { entries[row] = blocks_.own.values[pattern_->diagonal_offset(row)]; });
  return entries;
}

Vector DistributedMatrix::absolute_row_sums() const {
  Vector sums(space());
  space().for_each([&](Index row) { sums[row] = blocks_.own.absolute_sum(row) + blocks_.ghost.absolute_sum(row); });
  return sums;
}

std::unique_ptr<Matrix> DistributedMatrix::plus(double weight, const Matrix &other) const {
  const DistributedMatrix &added = from(other);
  if (added.pattern_ == pattern_ || pattern_->describes(added.mat())) {
    return std::make_unique<DistributedMatrix>(
        pattern_, [&](const Place &place) { return value(place) + weight * added.value(place); });
  }
  Handle<Mat> sum;
  check(MatDuplicate(mat(), MAT_COPY_VALUES, sum.out()));
  check(MatAXPY(sum, weight, added.mat(), DIFFERENT_NONZERO_PATTERN));
  check(MatSetNearNullSpace(sum, pattern_->near_null_space));
  std::shared_ptr<Pattern> pattern = pattern_;
  return copy_of(space(), sum, pattern);
}

std::unique_ptr<Matrix> DistributedMatrix::scaled(const Vector &factors) const {
  const Array<double> ghost_factors = pattern_->ghosts(factors);
  return std::make_unique<DistributedMatrix>(pattern_, [&](const Place &place) {
    return value(place) *
           (factors[place.row] * (place.ghost ? ghost_factors[place.column] : factors[place.column]));
  });
}

// With this matrix's structure, so that the two share their symbolic products.
std::unique_ptr<Matrix> DistributedMatrix::diagonal_matrix(const Vector &entries) const {
  return std::make_unique<DistributedMatrix>(
      pattern_, [&](const Place &place) { return on_diagonal(place) ? entries[place.row] : 0; });
}

std::unique_ptr<Matrix> DistributedMatrix::graph_laplacian() const {
  const PetscInt fields = pattern_->fields();
  const auto joins = [&](const Place &place) {
    const PetscInt column = place.ghost ? blocks_.ghost_indices[place.column] : place.column;
    return !on_diagonal(place) && (fields == 1 || column % fields == place.row % fields);
  };
  Vector degrees = zeros(space());
  pattern_->for_each_place([&](const Place &place) { degrees[place.row] += joins(place) ? 1 : 0; });
  return std::make_unique<DistributedMatrix>(pattern_, [&](const Place &place) {
    if (on_diagonal(place)) return degrees[place.row];
    return joins(place) ? -1.0 : 0.0;
  });
}

Csr DistributedMatrix::to_csr() const {
  const Index size = space().global_size();
  if (size > kMaxSparseSize) fail(MLOPT_ERROR_UNSUPPORTED, "a matrix of ", size, " rows is too large to factorize");
  Handle<Mat> whole(mat());
  if (blocks_.ghost.mat != nullptr) {
    Handle<IS> all;
    check(ISCreateStride(PETSC_COMM_SELF, size, 0, 1, all.out()));
    check(ISSetIdentity(all));
    Mat *gathered = nullptr;
    check(MatCreateSubMatrices(mat(), 1, all.out(), all.out(), MAT_INITIAL_MATRIX, &gathered));
    whole = Handle<Mat>(gathered[0]);
    check(MatDestroySubMatrices(1, &gathered));
  }
  const Block rows = Blocks(whole).own;
  Arena &arena = space().arena();
  return {size, size, Array<Index>(rows.start, rows.start + size + 1, arena),
          Array<Column>(rows.columns, rows.columns + rows.entries(), arena),
          Array<double>(rows.values, rows.values + rows.entries(), arena)};
}

std::unique_ptr<DirectSolver> DistributedMatrix::direct_solver(const Matrix *norm) const {
  const CsrMatrix whole(whole_space(space()), to_csr());
  const CsrMatrix whole_norm(whole.space(), norm != nullptr ? norm->to_csr() : whole.identity()->to_csr());
  return std::make_unique<ReplicatedSolver>(space(), whole.direct_solver(&whole_norm));
}

void DistributedMatrix::relax(const Vector &b, Vector &x, Sweep sweep, const Box *box) const {
  if (!smoother_) smoother_.emplace(*pattern_, blocks_);
  smoother_->relax(b, x, sweep, box);
}

}  // namespace mlopt::petsc
