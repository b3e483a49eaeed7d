// Diffusion with a reaction, on a grid of two or three axes:
//
//   f(u) = 1/2 sum over edges of k_e (difference of u)^2 + sum over nodes of V(u).
//
// k_e is the conductivity, times the volume that the edge stands for, over its squared length. In two dimensions
// these are the linear finite elements on right triangles. The work goes a line of the first axis at a time.
#pragma once

#include "gallery/energies/sliced.hpp"

namespace mlopt::gallery {

class DiffusionProblem : public SlicedProblem {
 public:
  // V is -load u, integrated by the trapezoid rule, unless add_reaction is overridden.
  DiffusionProblem(const Setting &setting, const Point &conductivity, double load);

  std::vector<Offset> stencil() const override;
  void evaluate_slices(Slices slices, const double *x, double *energies, double *g) const override;
  void hessian_vector_slices(Slices slices, const double *x, const double *v, double *hv) const override;
  void hessian_slices(Slices slices, const double *x, double *values) const override;

 protected:
  // The volume that an inner node of a line stands for. A line is named by its first node.
  double line_volume(const Node &line) const;

  // A factor on k_e for the edges that run along `axis` and end at the nodes of `line`, which may lie just beyond
  // the grid. Axis 0 has one edge more than it has nodes. The result may be `scratch`, which holds that many.
  virtual const double *edge_factors(int axis, const Node &line, double *scratch) const;
  // The given u at the high end of a line.
  virtual double end_value(const Node & /*line*/) const { return 0; }
  // Returns the line's sum of V and adds V' to g.
  virtual double add_reaction(const Node &line, const double *u, double *g) const;
  // The same for V = -load weights[i] u[i].
  double subtract_load(double load, const double *weights, const double *u, double *g) const;
  // Writes V'' and returns true, unless it is zero.
  virtual bool reaction_curvature(const Node & /*line*/, const double * /*u*/, double * /*curvature*/) const {
    return false;
  }

 private:
  struct Edges;
  class Workspace;

  Edges edges(int axis, const Node &line, int side, Workspace &workspace) const;
  double diffuse(const Node &line, const double *u, double end, double *g, Workspace &workspace) const;

  Point stiffness_{};
  double load_volume_;
  std::vector<double> edge_present_;  // along the first axis: 0 beyond a free side, and otherwise 1
  std::vector<double> node_weights_;  // along the first axis
};

}  // namespace mlopt::gallery
