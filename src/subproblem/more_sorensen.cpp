#include "subproblem/more_sorensen.hpp"

#include "subproblem/factored_system.hpp"

namespace mlopt {

MoreSorensen::MoreSorensen(const Matrix &hessian, const Matrix *norm, std::function<void()> check_time)
    : solver_(hessian.direct_solver(norm)),
      system_(std::make_unique<FactoredSystem>(hessian, norm, *solver_, hessian.diagonal(),
                                               hessian.absolute_row_sums())) {
  system_->check_time = std::move(check_time);
}

MoreSorensen::~MoreSorensen() = default;

Step MoreSorensen::solve(const Vector &g, double radius, double tolerance) {
  return system_->minimize(g, radius, tolerance);
}

}  // namespace mlopt
