#include "levels/adapted/adapted_transfer.hpp"

#include "levels/sparse_transfer.hpp"
#include "linalg/array_kernels.hpp"
#include "linalg/csr_builder.hpp"

namespace mlopt {
namespace {

NodeOffset sum_of(const NodeOffset &a, int factor, const NodeOffset &b) {
  return {a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]};
}

// An offset with its moves along the axes that the step does not take left out.
NodeOffset collapsed(const NodeOffset &offset, const NodeOffset &step) {
  return {offset[0] * std::abs(step[0]), offset[1] * std::abs(step[1]), offset[2] * std::abs(step[2])};
}

MLOPT_VECTORIZED void spread(Index begin, Index end, const double *weights, const double *coarse, Index first,
                             double *fine) {
  for (Index c = begin; c < end; ++c) fine[2 * c + first] += weights[c] * coarse[c];
}

MLOPT_VECTORIZED void collect(Index begin, Index end, const double *weights, const double *fine, Index first,
                              double *coarse) {
  for (Index c = begin; c < end; ++c) coarse[c] += weights[c] * fine[2 * c + first];
}

}  // namespace

AdaptedTransfer::AdaptedTransfer(const StencilMatrix &matrix, const Halving &halving)
    : Transfer(matrix.space(),
               Space(matrix.space().workspace(), matrix.space().level() + 1, halving.coarse().size())),
      halving_(halving),
      length_(halving.coarse().shape[0]),
      weights_(weights_at(halving.coarse().lines(), 0), matrix.space().arena()) {
  const Index own_scratch = 3 * length_;
  for_lines(coarse(), halving.coarse(), 4 * matrix.pass_entries(), own_scratch + Patch::scratch_size(halving),
            [&](const Line &line, double *scratch) {
              const Patch patch(halving_, matrix, line, scratch + own_scratch);
              std::fill(&weights_[weights_at(line.number, 0) - 1], &weights_[weights_at(line.number + 1, 0) - 1],
                        0);
              std::fill_n(&weights_[weights_at(line.number, 0)], length_, 1);
              for (int step = 1; step < std::ssize(halving_.steps()); ++step)
                find_weights(patch, line, step, scratch);
            });
}

void AdaptedTransfer::find_weights(const Patch &patch, const Line &line, int step, double *scratch) {
  const std::vector<NodeOffset> &steps = halving_.steps();
  double *result = &weights_[weights_at(line.number, step)];
  double *coupling = scratch;
  double *centre = scratch + length_;
  double *magnitude = centre + length_;
  std::fill_n(centre, 2 * length_, 0);
  for (const NodeOffset &target : steps) {
    if (collapsed(target, steps[step]) != target) continue;
    const bool is_centre = target == NodeOffset{};
    double *sum = is_centre ? centre : coupling;
    std::fill_n(sum, length_, 0);
    for (int column = 0; column < std::ssize(steps); ++column) {
      const double *entries = patch.entries(step, column);
      if (entries != nullptr && collapsed(steps[column], steps[step]) == target)
        kernel::combine(length_, 1, sum, 1, entries, sum);
    }
    if (is_centre) continue;
    // A positive coupling goes to the centre, so that the weights are not negative and still reproduce constants.
    for (Index c = 0; c < length_; ++c) {
      centre[c] += std::max(coupling[c], 0.0);
      coupling[c] = std::min(coupling[c], 0.0);
      magnitude[c] -= coupling[c];
    }
    const int nearer = halving_.step_number(sum_of(steps[step], 1, target));
    if (nearer >= 0) add_products(length_, coupling, weights(line.number, nearer), result);
  }

  // In a row that runs beside a fixed side, the sum across it lacks the coupling to the boundary, which would
  // shrink the weights. At the row's own ends the centre is needed.
  const auto only_beside_side = [&](Index c) {
    const Shape coarse_index{c, line.j, line.k};
    bool beside = false;
    for (int axis = 0; axis < kAxes; ++axis) {
      const Index last = halving_.fine().shape[axis] - 1;
      const Index index = halving_.fine_index(axis, coarse_index[axis]) + steps[step][axis];
      if (steps[step][axis] != 0 && (index == 0 || index == last)) return false;
      beside = beside || (last > 0 && index == last);
    }
    return beside;
  };
  for (Index c = only_beside_side(length_ / 2) ? 0 : length_ - 1; c < length_; ++c)
    if (only_beside_side(c)) centre[c] = 0;
  // The weights never add up to more than one, whatever the matrix.
  for (Index c = 0; c < length_; ++c)
    result[c] /= -std::max({centre[c], magnitude[c], std::numeric_limits<double>::min()});
}

template <class Body>
void AdaptedTransfer::for_sources(const Line &fine_line, const Body &body) const {
  const Grid &grid = halving_.coarse();
  for (int number = 0; number < std::ssize(halving_.steps()); ++number) {
    const NodeOffset &step = halving_.steps()[number];
    const Index j = fine_line.j - step[1] - halving_.fine_index(1, 0);
    const Index k = fine_line.k - step[2] - halving_.fine_index(2, 0);
    if (j < 0 || k < 0 || j % 2 != 0 || k % 2 != 0 || j / 2 >= grid.shape[1] || k / 2 >= grid.shape[2]) continue;
    body(line_at(grid, j / 2, k / 2).number, number);
  }
}

void AdaptedTransfer::add_product(const Vector &coarse, Vector &fine) const {
  const Grid &grid = halving_.fine();
  for_lines(fine.space(), grid, 2 * grid.size(), 0, [&](const Line &line, double * /*scratch*/) {
    for_sources(line, [&](Index source, int step) {
      const int dx = halving_.steps()[step][0];
      spread(halving_.begin(dx), halving_.end(dx), weights(source, step), coarse.data() + source * length_,
             halving_.fine_index(0, 0) + dx, fine.data() + line.number * grid.shape[0]);
    });
  });
}

void AdaptedTransfer::transposed_product(const Vector &fine, Vector &coarse) const {
  for_lines(coarse.space(), halving_.coarse(), 2 * fine.size(), 0, [&](const Line &line, double * /*scratch*/) {
    double *out = coarse.data() + line.number * length_;
    std::fill_n(out, length_, 0);
    for (int step = 0; step < std::ssize(halving_.steps()); ++step) {
      const Line source = halving_.fine_line(line, halving_.steps()[step]);
      if (!source.exists()) continue;
      const int dx = halving_.steps()[step][0];
      collect(halving_.begin(dx), halving_.end(dx), weights(line.number, step),
              fine.data() + source.number * halving_.fine().shape[0], halving_.fine_index(0, 0) + dx, out);
    }
  });
}

// Forms P'A at each fine node within two steps of the coarse node, and adds it to the coarse columns that reach
// there.
void AdaptedTransfer::galerkin_line(const Patch &patch, const Line &line, double *product,
                                    StencilBuilder &builder) const {
  const std::vector<NodeOffset> &steps = halving_.steps();
  builder.clear_line(line.number);
  const int reach_j = halving_.fine().shape[1] > 1 ? 2 : 0;
  const int reach_k = halving_.fine().shape[2] > 1 ? 2 : 0;
  for (NodeOffset place{-2, -reach_j, -reach_k}; place[2] <= reach_k;) {
    std::fill_n(product, length_, 0);
    for (int row = 0; row < std::ssize(steps); ++row) {
      const int column = halving_.step_number(sum_of(place, -1, steps[row]));
      if (column >= 0 && patch.entries(row, column) != nullptr)
        add_products(length_, weights(line.number, row), patch.entries(row, column), product);
    }
    for (int diagonal = 0; diagonal < builder.count(); ++diagonal) {
      const LineOffset &offset = builder.offset(diagonal);
      const int step = halving_.step_number(sum_of(place, -2, {offset.shift, offset.dj, offset.dk}));
      const Line neighbour = line_beside(halving_.coarse(), line, offset.dj, offset.dk);
      if (step >= 0 && neighbour.exists())
        add_products(length_, product, weights(neighbour.number, step) + offset.shift,
                     builder.line(diagonal, line.number));
    }
    if (++place[0] <= 2) continue;
    place[0] = -2;
    if (++place[1] > reach_j) place[1] = -reach_j, ++place[2];
  }
}

std::unique_ptr<Matrix> AdaptedTransfer::galerkin(const Matrix &matrix) const {
  const StencilMatrix *stencil = compact_stencil(matrix);
  if (stencil == nullptr) return SparseTransfer(fine(), prolongation()).galerkin(matrix);
  std::vector<LineOffset> offsets;
  for (const NodeOffset &step : halving_.steps()) offsets.push_back({step[2], step[1], step[0]});
  StencilBuilder builder(coarse(), halving_.coarse(), std::move(offsets));
  for_lines(coarse(), halving_.coarse(), 8 * stencil->pass_entries(), length_ + Patch::scratch_size(halving_),
            [&](const Line &line, double *scratch) {
              galerkin_line(Patch(halving_, *stencil, line, scratch + length_), line, scratch, builder);
            });
  return builder.finish();
}

Csr AdaptedTransfer::prolongation() const {
  return build_csr(fine().workspace(), fine().size(), coarse().size(), [&](Index i, RowSum &row) {
    const Shape node = halving_.fine().coordinates(i);
    for_sources(line_at(halving_.fine(), node[1], node[2]), [&](Index source, int step) {
      const Index twice = node[0] - halving_.fine_index(0, 0) - halving_.steps()[step][0];
      if (twice >= 0 && twice % 2 == 0 && twice / 2 < length_)
        row.add(source * length_ + twice / 2, weights(source, step)[twice / 2]);
    });
  });
}

}  // namespace mlopt
