// The storage of a stencil matrix, and its products.
#include "linalg/stencil/stencil_matrix.hpp"

#include "linalg/array_kernels.hpp"
#include "linalg/stencil/sweep_order.hpp"

namespace mlopt {

StencilMatrix::StencilMatrix(const Space &space, const Grid &grid, std::vector<Diagonal> diagonals)
    : Matrix(space), grid_(grid), diagonals_(std::move(diagonals)) {
  for (const Diagonal &diagonal : diagonals_) {
    reach_.dk = std::max(reach_.dk, std::abs(diagonal.offset.dk));
    reach_.dj = std::max(reach_.dj, std::abs(diagonal.offset.dj));
    reach_.shift = std::max(reach_.shift, std::abs(diagonal.offset.shift));
  }
}

StencilMatrix::~StencilMatrix() = default;

void StencilMatrix::product_line(const Line &line, const Vector *start, double sign, const Vector &x,
                                 Vector &out) const {
  const Index first = line.number * grid_.line_length();
  LineSum sum(grid_, start != nullptr ? start->data() + first : nullptr, sign, out.data() + first,
              std::min(grid_.line_length(), kFarthestPrefetch));
  for_couplings(line, [&](const Coupling &coupling) { sum.add(coupling, x.data()); });
  sum.finish();
}

void StencilMatrix::multiply(const Vector &x, Vector &y) const {
  for_lines(space(), grid_, pass_entries(), 0,
            [&](const Line &line, double *) { product_line(line, nullptr, 1, x, y); });
}

double StencilMatrix::multiply_and_dot(const Vector &x, Vector &y) const {
  const Index length = grid_.line_length();
  return for_lines(space(), grid_, pass_entries(), 0, [&](const Line &line, double *) {
    product_line(line, nullptr, 1, x, y);
    return kernel::dot(length, x.data() + line.number * length, y.data() + line.number * length);
  });
}

void StencilMatrix::subtract_product(const Vector &b, const Vector &x, Vector &r) const {
  for_lines(space(), grid_, pass_entries(), 0,
            [&](const Line &line, double *) { product_line(line, &b, -1, x, r); });
}

StencilBuilder::StencilBuilder(const Space &space, const Grid &grid, std::vector<LineOffset> offsets)
    : grid_(grid), offsets_(std::move(offsets)) {
  std::erase_if(offsets_, [&](const LineOffset &offset) {
    return !offset.is_forward() || std::abs(offset.shift) >= grid.line_length() ||
           std::abs(offset.dj) >= grid.shape[1] || offset.dk >= grid.shape[2];
  });
  offsets_.emplace_back();
  std::sort(offsets_.begin(), offsets_.end());
  offsets_.erase(std::unique(offsets_.begin(), offsets_.end()), offsets_.end());
  values_.reserve(offsets_.size());
  for (int diagonal = 0; diagonal < count(); ++diagonal) values_.emplace_back(space);
}

int StencilBuilder::find(const LineOffset &offset) const {
  const auto found = std::lower_bound(offsets_.begin(), offsets_.end(), offset);
  return found != offsets_.end() && *found == offset ? static_cast<int>(found - offsets_.begin()) : -1;
}

void StencilBuilder::clear_line(Index number) {
  for (int diagonal = 0; diagonal < count(); ++diagonal)
    std::fill_n(line(diagonal, number), grid_.line_length(), 0.0);
}

std::unique_ptr<StencilMatrix> StencilBuilder::finish() {
  const Space space = values_.front().space();
  std::vector<Diagonal> diagonals;
  for (int diagonal = 0; diagonal < count(); ++diagonal) {
    const double *values = values_[diagonal].data();
    if (diagonal > 0 && std::all_of(values, values + space.size(), [](double value) { return value == 0; }))
      continue;
    diagonals.push_back({offsets_[diagonal], std::make_shared<const Vector>(std::move(values_[diagonal]))});
  }
  return std::make_unique<StencilMatrix>(space, grid_, std::move(diagonals));
}

}  // namespace mlopt
