// An energy that is computed a range of slices at a time. On a grid a slice is the nodes that share their index on
// the slowest axis. The kernels use no threads and write only their own slices, so OpenMP threads and MPI ranks can
// run the same code. Each slice's share of f is the same however the slices are divided.
#pragma once

#include "gallery/problem.hpp"

namespace mlopt::gallery {

struct Slices {
  int64_t begin;
  int64_t end;
};

class SlicedProblem : public Problem {
 public:
  using Problem::Problem;

  virtual int64_t slice_count() const { return grid().axes[grid().dims - 1].count; }
  // The first unknown of a slice in [0, slice_count()].
  virtual int64_t slice_start(int64_t slice) const { return slice * (unknowns() / slice_count()); }
  // The first Hessian entry of a slice in [0, slice_count()].
  int64_t entry_start(int64_t slice) const;
  virtual int ghost_slices() const { return 1; }

  // Every pointer addresses the first item of slice `slices.begin`. x and v are also read on ghost_slices() slices
  // before and after the range, where the problem has such slices. `energies` gets one share of f for each slice,
  // and g may be null. If the slowest axis is periodic, the pointers must lie within whole vectors.
  virtual void evaluate_slices(Slices slices, const double *x, double *energies, double *g) const = 0;
  virtual void hessian_vector_slices(Slices slices, const double *x, const double *v, double *hv) const = 0;
  virtual void hessian_slices(Slices slices, const double *x, double *values) const = 0;

  double evaluate(const double *x, double *g) const final;
  void hessian_vector(const double *x, const double *v, double *hv) const final;
  void hessian(const double *x, double *values) const final;

 protected:
  // A line is the nodes along the first axis of a grid with two or three axes.
  int64_t line_length() const { return grid().axes[0].count; }

  // Calls visit(the line's first node, its slice within the range, the number of its first node within the range).
  template <class Visit>
  void for_each_line(Slices slices, Visit visit) const {
    const bool flat = grid().dims == 2;
    const int64_t lines = flat ? 1 : grid().axes[1].count;
    int64_t start = 0;
    for (int64_t slice = slices.begin; slice < slices.end; ++slice) {
      for (int64_t j = 0; j < lines; ++j, start += line_length()) {
        visit(flat ? Node{0, slice, 0} : Node{0, j, slice}, slice - slices.begin, start);
      }
    }
  }

 private:
  void share_among_threads(const std::function<void(Slices)> &kernel) const;
};

}  // namespace mlopt::gallery
