#include "gallery/without_grid.hpp"

#include <utility>

namespace mlopt::gallery {
namespace {

Setting drop_grid(Setting setting) {
  setting.grid.dims = 0;
  return setting;
}

class WithoutGrid : public Problem {
 public:
  explicit WithoutGrid(const Problem &problem) : Problem(drop_grid(problem.setting())), problem_(problem) {
    pattern_.column_count = problem.unknowns();
    const std::vector<Offset> offsets = problem.stencil();
    for (int64_t row = 0; row < problem.unknowns(); ++row) add_row(row, offsets);
  }

  double evaluate(const double *x, double *g) const override { return problem_.evaluate(x, g); }
  void hessian_vector(const double *x, const double *v, double *hv) const override {
    problem_.hessian_vector(x, v, hv);
  }
  void hessian(const double *x, double *values) const override {
    std::vector<double> entries(problem_.entry_count());
    problem_.hessian(x, entries.data());
    for (size_t i = 0; i < sources_.size(); ++i) values[i] = entries[sources_[i]];
  }
  const SparseRows *sparsity() const override { return &pattern_; }
  Bounds bounds() const override { return problem_.bounds(); }
  std::vector<double> near_null_space() const override { return problem_.near_null_space(); }

 private:
  void add_row(int64_t row, const std::vector<Offset> &offsets) {
    const int64_t fields = grid().fields;
    const int64_t number = row / fields;
    std::vector<std::pair<int64_t, int64_t>> couplings;
    for (int64_t entry = 0; entry < std::ssize(offsets); ++entry) {
      const Node neighbour = grid().neighbour(grid().node(number), offsets[entry]);
      if (!grid().contains(neighbour)) continue;
      const int64_t source = fields * (row % fields + fields * (entry + std::ssize(offsets) * number));
      for (int64_t field = 0; field < fields; ++field) {
        couplings.emplace_back(field + fields * grid().number(neighbour), source + field);
      }
    }
    std::sort(couplings.begin(), couplings.end());
    for (const auto &[column, source] : couplings) {
      pattern_.columns.push_back(column);
      sources_.push_back(source);
    }
    pattern_.row_start.push_back(std::ssize(sources_));
  }

  const Problem &problem_;
  SparseRows pattern_;
  std::vector<int64_t> sources_;  // where each entry of the pattern lies among those of the stencil
};

}  // namespace

std::unique_ptr<Problem> without_grid(const Problem &problem) { return std::make_unique<WithoutGrid>(problem); }

}  // namespace mlopt::gallery
