#include "levels/grid/grid_coarsening.hpp"

#include "linalg/stencil/stencil_matrix.hpp"

namespace mlopt {
namespace {

constexpr Index kCoarsestSize = 64;

// Sums over some rows, each scaled to one size. For a wave along an axis, `shortest` is the energy of the shortest
// and `longest` the factor of the squared wave number for a long one. Their ratio is 4 for a second-order operator,
// and `longest` vanishes for a fourth-order one.
struct Symbol {
  std::array<double, kAxes> shortest{};
  std::array<double, kAxes> longest{};
};

void add_row(const StencilMatrix &matrix, const Line &line, Index i, Symbol &sum) {
  const Grid &grid = matrix.grid();
  Symbol row;
  matrix.for_couplings(line, [&](const Coupling &coupling) {
    const Index column = wrapped(i + coupling.offset.shift, grid.line_length(), grid.periodic(0));
    if (column < 0 || coupling.offset.shift % grid.fields != 0) return;
    const double value = coupling.values[coupling.value_shift == 0 ? i : column];
    const NodeOffset nodes{coupling.offset.shift / grid.fields, coupling.offset.dj, coupling.offset.dk};
    for (int axis = 0; axis < kAxes; ++axis) {
      if (nodes[axis] % 2 != 0) row.shortest[axis] -= 2 * value;
      row.longest[axis] -= 0.5 * value * nodes[axis] * nodes[axis];
    }
  });
  const double size = std::abs(row.shortest[0]) + std::abs(row.shortest[1]) + std::abs(row.shortest[2]);
  for (int axis = 0; size > 0 && axis < kAxes; ++axis) {
    sum.shortest[axis] += row.shortest[axis] / size;
    sum.longest[axis] += row.longest[axis] / size;
  }
}

Symbol sampled_symbol(const StencilMatrix &matrix) {
  const Grid &grid = matrix.grid();
  const Index samples = std::clamp<Index>(grid.nodes() / 16, 8, 200);
  // Irrational steps spread the samples evenly. They keep away from the sides, whose rows are cut short.
  constexpr std::array<double, kAxes> kSteps{0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
  const NodeOffset reach{matrix.reach().shift / grid.fields, matrix.reach().dj, matrix.reach().dk};
  Symbol sum;
  for (Index sample = 0; sample < samples; ++sample) {
    Shape at;
    for (int axis = 0; axis < kAxes; ++axis) {
      const Index margin = std::min<Index>(reach[axis], (grid.shape[axis] - 1) / 2);
      const double share = std::fmod(0.5 + static_cast<double>(sample) * kSteps[axis], 1.0);
      at[axis] = margin + static_cast<Index>(share * static_cast<double>(grid.shape[axis] - 2 * margin));
    }
    for (int field = 0; field < grid.fields; ++field) {
      add_row(matrix, line_at(grid, at[1], at[2]), at[0] * grid.fields + field, sum);
    }
  }
  return sum;
}

AxisRules rules_for(const StencilMatrix &matrix) {
  const Symbol symbol = sampled_symbol(matrix);
  const double strongest = *std::max_element(symbol.shortest.begin(), symbol.shortest.end());
  AxisRules rules = kAllLinear;
  for (int axis = 0; strongest > 0 && axis < kAxes; ++axis) {
    const bool fourth_order = symbol.shortest[axis] > 0 && symbol.longest[axis] < 0.1 * symbol.shortest[axis];
    if (fourth_order) rules[axis] = AxisRule::kSpline;
    // Coarsening an axis alone weakens it by 4, or by 16 at fourth order.
    if (symbol.shortest[axis] < (fourth_order ? 0.2 : 0.4) * strongest) rules[axis] = AxisRule::kKeep;
  }
  return rules;
}

// Rules out most matrices by the diagonal that joins neighbours in a line.
bool may_have_loose_unknowns(const StencilMatrix &matrix) {
  const Grid &grid = matrix.grid();
  for (const auto &[offset, values] : matrix.diagonals()) {
    if (offset != LineOffset{0, 0, grid.fields}) continue;
    const double *entries = values->data();
    return for_lines(matrix.space(), grid, grid.size(), 0, [&](const Line &line, double *) {
             const double *first = entries + line.number * grid.line_length();
             return static_cast<double>(std::count(first, first + grid.line_length() - grid.fields, 0.0));
           }) > 0;
  }
  return true;
}

// Empty if every unknown is coupled to another, or none is.
Vector coupled_mask(const Matrix &matrix) {
  Vector mask = matrix.absolute_row_sums();
  const Vector diagonal = matrix.diagonal();
  mask.space().for_each([&](Index i) { mask[i] = mask[i] > std::abs(diagonal[i]) ? 1 : 0; });
  return min_entry(mask) < max_entry(mask) ? std::move(mask) : Vector();
}

class GridCoarsening final : public Coarsening {
 public:
  explicit GridCoarsening(const Grid &top) : top_(top) {}

  std::string_view name() const override { return "geometric"; }

  std::shared_ptr<const Transfer> next(const Matrix &matrix, const Transfer *above) const override {
    const NestedGrid grid =
        above != nullptr ? static_cast<const GridTransfer *>(above)->coarse_grid() : NestedGrid{top_};
    if (grid.grid.size() <= kCoarsestSize || grid.grid.nodes() == 1) return nullptr;
    const auto *stencil = dynamic_cast<const StencilMatrix *>(&matrix);
    const AxisRules rules = stencil != nullptr ? rules_for(*stencil) : kAllLinear;
    const bool truncates = above == nullptr && (stencil == nullptr || may_have_loose_unknowns(*stencil));
    return std::make_shared<GridTransfer>(matrix.space(), grid, rules, truncates ? coupled_mask(matrix) : Vector());
  }

 private:
  Grid top_;
};

}  // namespace

std::shared_ptr<const Coarsening> make_grid_coarsening(const Grid &top) {
  return std::make_shared<GridCoarsening>(top);
}

}  // namespace mlopt
