// The area of the graph of u over the unit square, by linear finite elements:
//
//   f(u) = sum over triangles of |T| sqrt(1 + |grad u|^2).
//
// Each cell is cut from its lower right to its upper left corner. u is zero on x = 0 and x = 1, and is
// arch x (1 - x) on y = 0 and y = 1. Each row of cells is computed once and serves the two lines of nodes on it.
#pragma once

#include "gallery/energies/sliced.hpp"

namespace mlopt::gallery {

class AreaProblem : public SlicedProblem {
 public:
  AreaProblem(const Setting &setting, double arch);

  std::vector<Offset> stencil() const override;
  void evaluate_slices(Slices slices, const double *x, double *energies, double *g) const override;
  void hessian_vector_slices(Slices slices, const double *x, const double *v, double *hv) const override;
  void hessian_slices(Slices slices, const double *x, double *values) const override;

 private:
  template <class Row, class Visit>
  void sweep(Slices slices, const double *x, Visit visit) const;

  std::vector<double> rim_;  // u on y = 0 and y = 1
};

}  // namespace mlopt::gallery
