// The seam between the algorithms and the storage: symmetric operators, and the direct solver. Stencils,
// compressed rows and PETSc implement it. Every call acts on whole vectors, and no output aliases an input.
#pragma once

#include <memory>

#include "linalg/csr.hpp"
#include "linalg/vector.hpp"

namespace mlopt {

// A symmetric linear map: a Hessian, a norm or a preconditioner.
class Operator {
 public:
  explicit Operator(const Space &space) : space_(space) {}
  Operator(const Operator &) = delete;
  Operator &operator=(const Operator &) = delete;
  virtual ~Operator() = default;

  const Space &space() const { return space_; }
  // y = A x, not counted as work: for norms and preconditioners.
  virtual void multiply(const Vector &x, Vector &y) const = 0;
  // y = A x, counted as a Hessian product.
  void apply(const Vector &x, Vector &y) const;
  // The same, returning x'y.
  double apply_and_dot(const Vector &x, Vector &y) const;

 protected:
  virtual double multiply_and_dot(const Vector &x, Vector &y) const;
  void count_product() const;

 private:
  Space space_;
};

// Cholesky factors of H + shift M, for one pair of matrices and any number of shifts.
class DirectSolver {
 public:
  virtual ~DirectSolver() = default;
  // False if H + shift M is not positive definite.
  virtual bool factorize(double shift) = 0;
  // With the latest factors, which must exist.
  virtual void solve(const Vector &b, Vector &x) const = 0;
};

// A backward sweep visits the unknowns in the reverse order of a forward one, so the two are adjoint.
enum class Sweep { kForward, kForwardFromZero, kBackward };

// Limits on each unknown. They may be infinite.
struct Box {
  Vector lower;
  Vector upper;
};

// An operator whose entries are stored. It never changes once it is filled.
class Matrix : public Operator {
 public:
  using Operator::Operator;

  // r = b - A x, counted as a Hessian product.
  void residual(const Vector &b, const Vector &x, Vector &r) const;
  // One cycle of coordinate minimization of x'Ax/2 - b'x, within the box if there is one. It leaves alone each
  // unknown whose diagonal entry is not positive. kForwardFromZero does not read x.
  void smooth(const Vector &b, Vector &x, Sweep sweep, const Box *box = nullptr) const;

  virtual Vector diagonal() const = 0;
  // The sums of the entries' magnitudes, the diagonal's included.
  virtual Vector absolute_row_sums() const = 0;

  // A + weight B, for a B in the same storage, whatever its pattern.
  virtual std::unique_ptr<Matrix> plus(double weight, const Matrix &other) const = 0;
  // D A D for the diagonal matrix D of these factors.
  virtual std::unique_ptr<Matrix> scaled(const Vector &factors) const = 0;
  // A diagonal matrix in the same storage.
  virtual std::unique_ptr<Matrix> diagonal_matrix(const Vector &entries) const = 0;
  std::unique_ptr<Matrix> identity() const { return diagonal_matrix(filled(space(), 1)); }
  // The Laplacian of the graph that joins neighbouring unknowns of one field: x'Lx sums their squared differences.
  virtual std::unique_ptr<Matrix> graph_laplacian() const = 0;

  // The whole matrix, both triangles, with a stored diagonal.
  virtual Csr to_csr() const = 0;
  // A null norm is the identity. Unless overridden, this is CHOLMOD on to_csr().
  virtual std::unique_ptr<DirectSolver> direct_solver(const Matrix *norm) const;

 protected:
  virtual void subtract_product(const Vector &b, const Vector &x, Vector &r) const;
  virtual void relax(const Vector &b, Vector &x, Sweep sweep, const Box *box) const = 0;
};

}  // namespace mlopt
