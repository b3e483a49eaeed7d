// The multiplier search on Cholesky factors. A factorization proves definiteness, and inverse iteration with it
// gives the lowest eigenvector.
#pragma once

#include "subproblem/secular_search.hpp"

namespace mlopt {

class FactoredSystem final : public ShiftedSystem {
 public:
  // The solver factorizes H + shift M. The two vectors are those of H.
  FactoredSystem(const Operator &hessian, const Matrix *norm, DirectSolver &solver, const Vector &diagonal,
                 Vector absolute_row_sums);

  // Starts from the multiplier `guess`, if that may be right.
  Step minimize(const Vector &g, double radius, double tolerance, double guess = 0);

  std::function<void()> check_time = [] {};

  const Operator &hessian() const override { return hessian_; }
  const Operator *norm() const override { return norm_; }
  LinearOutcome solve(double multiplier, const Vector &g, double radius, Vector &s) override;
  double inverse_form(const Vector &v) override;
  const Eigenpair *lowest_pair(EigenTolerance tolerance) override;
  Definiteness confirm(double /*multiplier*/, double /*slack*/) override { return Definiteness::kPositive; }

 private:
  const Operator &hessian_;
  const Operator *norm_;
  DirectSolver &solver_;
  Vector row_sums_;
  Vector norm_diagonal_;
  // These three are exact bounds for a diagonal M. For another, only the first is.
  double least_shift_;                     // below which H + shift M has a negative diagonal entry
  double dominant_shift_;                  // above which it is diagonally dominant
  double magnitude_;                       // of the eigenvalues
  double factorized_shift_ = kNotANumber;  // NaN if there are no factors
  Eigenpair pair_;
};

}  // namespace mlopt
