// An axis transfer applied along a line of nodes with several fields.
#pragma once

#include <vector>

#include "levels/grid/axis_transfer.hpp"

namespace mlopt {

class LineTransfer {
 public:
  LineTransfer(const AxisTransfer &axis, int fields);

  // fine += P coarse
  void prolong_add(const double *coarse, double *fine) const;
  // coarse = P' fine
  void restrict(const double *fine, double *coarse) const;

 private:
  struct Entry {
    Index fine;
    Index coarse;
    double weight;
  };

  AxisRule rule_;
  Index fields_;
  Index coarse_length_;
  // The regular range, in unknowns.
  Index coarse_begin_;
  Index coarse_end_;
  Index fine_begin_;
  // The entries of the rows, and of the columns, outside it.
  std::vector<Entry> end_rows_;
  std::vector<Entry> end_columns_;
};

}  // namespace mlopt
