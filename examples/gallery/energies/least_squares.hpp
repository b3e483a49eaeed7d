// Least squares of a second-order equation, on a grid of two or three axes with u = 0 on the boundary:
//
//   f = int weight r^2 + misfit,   r = -Laplacian u + source(u) + convection u (u_x + u_y + u_z) + gamma u,
//
// by central differences. gamma is the second field, if there is one. The Hessian is of fourth order.
#pragma once

#include "gallery/energies/jet.hpp"
#include "gallery/energies/sliced.hpp"

namespace mlopt::gallery {

class LeastSquaresProblem : public SlicedProblem {
 public:
  LeastSquaresProblem(const Setting &setting, double weight, double convection);

  std::vector<Offset> stencil() const override;
  int ghost_slices() const override { return 2; }
  void evaluate_slices(Slices slices, const double *x, double *energies, double *g) const override;
  void hessian_vector_slices(Slices slices, const double *x, const double *v, double *hv) const override;
  void hessian_slices(Slices slices, const double *x, double *values) const override;

 protected:
  // `node` is the node's number in the grid.
  virtual Jet source(int64_t node, double u) const = 0;
  virtual Jet misfit(int64_t /*node*/, int /*field*/, double /*value*/) const { return {}; }

 private:
  struct Differences;
  struct Residual;
  struct Spread;

  Differences differences(const Node &node, const double *u) const;
  Residual residual(const Node &node, const double *x) const;
  template <class Record, class Make, class Use>
  void sweep(Slices slices, Make make, Use use) const;
  void gather(const Spread *const *star, double *result) const;
  void write_row(const Residual *const *star, double *row) const;

  double volume_;
  double scale_;  // the derivative of a node's energy by r, over r
  double convection_;
  int star_size_;
  // For each node of the star (the centre, then low and high on each axis), its weight in the two differences.
  std::array<double, 7> laplacian_{};
  std::array<double, 7> drift_{};
  // The stencil's entry for the sum of two offsets of the star.
  std::array<std::array<int, 7>, 7> entry_{};
};

}  // namespace mlopt::gallery
