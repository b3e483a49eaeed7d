#include "methods/lowest_eigenpair.hpp"

#include "linalg/composed_operators.hpp"
#include "subproblem/definiteness.hpp"

namespace mlopt {
namespace {

constexpr double kEigenTolerance = 1e-8;

}  // namespace

Hessian with_held_unknowns_stiff(const Hessian &hessian, const Vector &free) {
  const double magnitude = Pencil(hessian).magnitude();
  Vector stiffness = filled(free.space(), magnitude);
  add_scaled(-magnitude, free, stiffness);
  Hessian result = hessian;
  if (hessian.entries) result.entries = hessian.entries->plus(1, *hessian.entries->diagonal_matrix(stiffness));
  result.product = hessian.entries_are_exact()
                       ? result.entries
                       : operator_sum(hessian.product, diagonal_operator(std::move(stiffness)));
  return result;
}

Eigenpair accurate_lowest_pair(Session &session, const Hessian &hessian, int max_iterations) {
  Spectrum spectrum(hessian, coarsening_rules(session.levels(), 0, hessian, session.settings().hierarchy, true), 1,
                    {max_iterations, [&] { session.check_time(); }});
  Eigenpair pair = verified_lowest_pair(spectrum, kEigenTolerance);
  // The figures are measured afresh, since those of the descent come from recurrences.
  measure_pair(spectrum.pencil, pair);
  Statistics &statistics = session.statistics();
  statistics.smallest_eigenvalue = pair.value;
  statistics.eigen_residual = pair.residual;
  statistics.inner_iterations += spectrum.rqmg.iterations();
  if (statistics.coarsening.empty()) statistics.coarsening = spectrum.pencil.coarsening_name();
  return pair;
}

}  // namespace mlopt
