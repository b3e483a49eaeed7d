#include "objective/dense_recovery.hpp"

#include "linalg/csr_algebra.hpp"
#include "linalg/csr_matrix.hpp"

namespace mlopt {
namespace {

class DenseRecovery final : public Recovery {
 public:
  Recovered recover(const Operator &product, double /*relative_error*/) override {
    const Space &space = product.space();
    const Index n = space.size();
    Csr halves = allocate_csr(space.arena(), n, n, 0);
    halves.row_start[0] = 0;
    Vector unit = zeros(space);
    Vector column(space);
    for (Index j = 0; j < n; ++j) {
      unit[j] = 1;
      product.apply(unit, column);
      unit[j] = 0;
      if (!all_finite(column)) return {};
      for (Column i = 0; i < n; ++i) {
        if (column[i] == 0) continue;
        halves.columns.push_back(i);
        halves.values.push_back(column[i] / 2);
      }
      halves.row_start[j + 1] = static_cast<Index>(halves.columns.size());
    }
    Workspace &workspace = space.workspace();
    return {std::make_shared<CsrMatrix>(space, weighted_sum(workspace, halves, 1, transposed(workspace, halves))),
            true};
  }
};

}  // namespace

std::shared_ptr<Recovery> make_dense_recovery() { return std::make_shared<DenseRecovery>(); }

}  // namespace mlopt
