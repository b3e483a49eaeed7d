// The direct solver on CHOLMOD: one symbolic analysis of the joint pattern of H and M, and a Cholesky factorization
// of H + shift M for each shift.
#include <cholmod.h>

#include <algorithm>
#include <optional>

#include "linalg/error.hpp"
#include "linalg/operator.hpp"
#include "linalg/serial_blas.hpp"

namespace mlopt {
namespace {

static_assert(sizeof(SuiteSparse_long) == sizeof(Index));

// Small factors are simplicial, which calls no BLAS and starts no threads. The second limit is in flops per entry.
constexpr Index kSmallestSupernodalSize = 500;
constexpr double kSupernodalDensity = 60;

// The lower triangles of H and M on their joint pattern, by rows, which are the columns of the upper triangles.
struct JointTriangle {
  JointTriangle(const Csr &hessian, const Csr &norm, Arena &arena)
      : starts(arena), indices(arena), hessian_values(arena), norm_values(arena) {
    const Index n = hessian.row_count;
    const Index expected = (std::max(hessian.row_start[n], norm.row_start[n]) + n) / 2;
    starts.reserve(n + 1);
    indices.reserve(expected);
    hessian_values.reserve(expected);
    norm_values.reserve(expected);
    starts.push_back(0);
    for (Index row = 0; row < n; ++row) add_row(hessian, norm, row);
  }

  void add_row(const Csr &hessian, const Csr &norm, Index row) {
    const auto column_at = [&](const Csr &matrix, Index position) -> Index {
      return position < matrix.row_start[row + 1] ? matrix.columns[position] : row + 1;
    };
    for (Index h = hessian.row_start[row], m = norm.row_start[row];;) {
      const Index column = std::min(column_at(hessian, h), column_at(norm, m));
      if (column > row) break;
      const double hessian_value = column_at(hessian, h) == column ? hessian.values[h++] : 0;
      const double norm_value = column_at(norm, m) == column ? norm.values[m++] : 0;
      if (hessian_value == 0 && norm_value == 0 && column != row) continue;  // a stored zero would only add fill
      indices.push_back(column);
      hessian_values.push_back(hessian_value);
      norm_values.push_back(norm_value);
    }
    starts.push_back(static_cast<Index>(indices.size()));
  }

  Array<Index> starts;
  Array<Index> indices;
  Array<double> hessian_values;
  Array<double> norm_values;
};

class CholmodSolver final : public DirectSolver {
 public:
  CholmodSolver(const Matrix &hessian, const Matrix &norm)
      : space_(hessian.space()),
        triangle_(hessian.to_csr(), norm.to_csr(), space_.arena()),
        values_(triangle_.indices.size(), space_.arena()) {
    cholmod_l_start(&common_);
    common_.print = 0;
    common_.final_ll = 1;  // LDL' would accept an indefinite matrix
    common_.quick_return_if_not_posdef = 1;
    common_.nmethods = 1;  // METIS, which CHOLMOD would try next, uses the process's random numbers
    common_.method[0].ordering = CHOLMOD_AMD;
    common_.supernodal = space_.size() < kSmallestSupernodalSize ? CHOLMOD_SIMPLICIAL : CHOLMOD_AUTO;
    common_.supernodal_switch = kSupernodalDensity;
  }
  CholmodSolver(const CholmodSolver &) = delete;
  CholmodSolver &operator=(const CholmodSolver &) = delete;
  ~CholmodSolver() override {
    for (cholmod_dense *&array : solve_arrays_) cholmod_l_free_dense(&array, &common_);
    cholmod_l_free_factor(&factor_, &common_);
    cholmod_l_finish(&common_);
  }

  bool factorize(double shift) override {
    ++space_.counts().factorizations;
    if (space_.size() == 0) return true;
    for (std::size_t k = 0; k < values_.size(); ++k) {
      values_[k] = triangle_.hessian_values[k] + shift * triangle_.norm_values[k];
      if (!std::isfinite(values_[k])) return false;
    }
    cholmod_sparse matrix = shifted_matrix();
    if (factor_ == nullptr) analyze(matrix);
    const auto serial = serial_if_supernodal();
    cholmod_l_factorize(&matrix, factor_, &common_);
    check_status();
    // A pivot that overflowed to NaN passes CHOLMOD's own test, and shows as an estimate of zero or NaN.
    return factor_->minor == factor_->n && (cholmod_l_rcond(factor_, &common_) > 0 || solves_finitely());
  }

  void solve(const Vector &b, Vector &x) const override {
    if (space_.size() == 0) return;
    cholmod_dense right_side{};
    right_side.nrow = right_side.nzmax = right_side.d = space_.size();
    right_side.ncol = 1;
    right_side.x = const_cast<double *>(b.data());
    right_side.xtype = CHOLMOD_REAL;
    right_side.dtype = CHOLMOD_DOUBLE;
    auto &[solution, first_scratch, second_scratch] = solve_arrays_;
    const auto serial = serial_if_supernodal();
    cholmod_l_solve2(CHOLMOD_A, factor_, &right_side, nullptr, &solution, nullptr, &first_scratch, &second_scratch,
                     &common_);
    check_status();
    std::copy_n(static_cast<const double *>(solution->x), space_.size(), x.data());
  }

 private:
  void analyze(cholmod_sparse &matrix) {
    factor_ = cholmod_l_analyze(&matrix, &common_);
    check_status();
    // Besides the factor and its largest update, CHOLMOD allocates two permuted copies of the matrix.
    const std::size_t words = factor_->xsize + factor_->maxcsize + 4 * matrix.nzmax + 8 * matrix.nrow;
    if (factor_->is_super == 0 || blas_buffer_fits(words * sizeof(double))) return;
    cholmod_l_free_factor(&factor_, &common_);
    common_.supernodal = CHOLMOD_SIMPLICIAL;
    analyze(matrix);
  }

  cholmod_sparse shifted_matrix() {
    cholmod_sparse matrix{};
    matrix.nrow = matrix.ncol = space_.size();
    matrix.nzmax = values_.size();
    matrix.p = triangle_.starts.data();
    matrix.i = triangle_.indices.data();
    matrix.x = values_.data();
    matrix.stype = 1;
    matrix.itype = CHOLMOD_LONG;
    matrix.xtype = CHOLMOD_REAL;
    matrix.dtype = CHOLMOD_DOUBLE;
    matrix.sorted = matrix.packed = 1;
    return matrix;
  }

  bool solves_finitely() const {
    Vector x(space_);
    solve(zeros(space_), x);
    return std::all_of(x.data(), x.data() + x.size(), [](double value) { return value == 0; });
  }

  std::optional<SerialBlas> serial_if_supernodal() const {
    return factor_->is_super != 0 ? std::optional<SerialBlas>(std::in_place) : std::nullopt;
  }

  void check_status() const {
    if (common_.status == CHOLMOD_OUT_OF_MEMORY || common_.status == CHOLMOD_TOO_LARGE) throw std::bad_alloc();
    if (common_.status < CHOLMOD_OK) fail(MLOPT_ERROR_INTERNAL, "CHOLMOD failed with status ", common_.status);
  }

  Space space_;
  JointTriangle triangle_;
  Array<double> values_;
  mutable cholmod_common common_{};
  cholmod_factor *factor_ = nullptr;
  mutable std::array<cholmod_dense *, 3> solve_arrays_{};  // CHOLMOD reuses them from one solve to the next
};

}  // namespace

std::unique_ptr<DirectSolver> Matrix::direct_solver(const Matrix *norm) const {
  return norm != nullptr ? std::make_unique<CholmodSolver>(*this, *norm)
                         : std::make_unique<CholmodSolver>(*this, *identity());
}

}  // namespace mlopt
