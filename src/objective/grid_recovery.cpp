#include "objective/grid_recovery.hpp"

#include <bit>
#include <set>

#include "linalg/stencil/stencil_assembly.hpp"
#include "objective/grid_approximation.hpp"
#include "objective/grid_colouring.hpp"
#include "objective/stencil_candidates.hpp"

namespace mlopt {
namespace {

// The products with each colour and field.
class ColourProducts final : public StencilSource {
 public:
  ColourProducts(const Grid &grid, const Offsets &offsets, const Operator &product)
      : grid_(grid), offsets_(offsets), colouring_(grid, offsets) {
    const Space &space = product.space();
    Vector probe(space);
    for (int column = 0; column < colouring_.count() * grid.fields; ++column) {
      const int probed = column / grid.fields;
      for_lines(space, grid, grid.size(), 0, [&](const Line &line, double *) {
        double *out = probe.data() + line.number * grid.line_length();
        std::fill_n(out, grid.line_length(), 0.0);
        colouring_.for_nodes(line, 0, [&](Index i, int colour) {
          if (colour == probed) out[i * grid.fields + column % grid.fields] = 1;
        });
      });
      product.apply(probe, products_.emplace_back(space));
      columns_.push_back(products_.back().data());
    }
    // On a short periodic axis, offsets that reach the same node share its entry.
    for (const NodeOffset &offset : offsets) {
      shares_.push_back(
          1 / static_cast<double>(std::count_if(offsets.begin(), offsets.end(), [&](const NodeOffset &other) {
            return same_node(offset, other);
          })));
    }
  }

  void read(const Line &line, const BlockEntry &block, double *out) const override {
    const NodeOffset &offset = offsets_[block.entry];
    const Index fields = grid_.fields;
    const Index first = line.number * grid_.line_length() + block.row;
    const double *const *columns = columns_.data() + block.column;
    const double share = shares_[block.entry];
    colouring_.for_nodes(line_beside(grid_, line, offset[1], offset[2]), offset[0], [=](Index i, int colour) {
      out[i] = share * columns[colour * fields][first + i * fields];
    });
  }

 private:
  bool same_node(const NodeOffset &first, const NodeOffset &second) const {
    for (int axis = 0; axis < kAxes; ++axis) {
      const Index apart = first[axis] - second[axis];
      if ((grid_.periodic(axis) ? apart % grid_.shape[axis] : apart) != 0) return false;
    }
    return true;
  }

  const Grid &grid_;
  const Offsets &offsets_;
  GridColouring colouring_;
  std::vector<Vector> products_;
  std::vector<const double *> columns_;
  std::vector<double> shares_;
};

// The mean over the rows of each one's relative error, which stiff rows cannot drown as they do a norm.
double row_misfit(const Matrix &matrix, const Vector &probe, const Vector &truth) {
  const Vector sums = matrix.absolute_row_sums();
  Vector image(probe.space());
  matrix.multiply(probe, image);
  return probe.space().sum([&](Index i) {
    return image[i] == truth[i] ? 0 : std::abs(image[i] - truth[i]) / (sums[i] + std::abs(truth[i]));
  }) / static_cast<double>(probe.size());
}

class GridRecovery final : public Recovery {
 public:
  GridRecovery(const Grid &grid, const Offsets &declared)
      : grid_(grid), offsets_(declared.empty() ? star_stencil(grid) : offsets_that_fit(grid, declared)) {}

  Recovered recover(const Operator &product, double relative_error) override {
    if (dense_) return {local_part(product), false};
    std::shared_ptr<const Matrix> matrix = assembled(offsets_, product);
    const Vector probe = random_vector(product.space(), 4);
    Vector truth(product.space());
    product.apply(probe, truth);
    const auto is_right = [&] {
      return matrix && recovery_mismatch(*matrix, probe, truth) <= std::max(30 * relative_error, 1e-11);
    };
    const auto widens_to = [&](const Offsets &wider) {
      if (covers(wider)) return false;
      matrix.reset();
      offsets_ = wider;
      matrix = assembled(offsets_, product);
      return is_right();
    };
    bool widened = !is_right();
    if (!widened || any_wider(product, relative_error, widens_to)) {
      if (std::has_single_bit(++recoveries_))
        widened |= mend_soft_rows(matrix, product, probe, truth, relative_error);
      if (widened && !pruned_) prune(*matrix);
      return {relative_error > kEpsilon ? with_row_sums(grid_, matrix, product) : matrix, true};
    }

    // Inexact differences fail the check as a dense Hessian does, and may do better at the next point.
    dense_ = relative_error < 1e-6;
    matrix.reset();
    offsets_ = box_stencil(grid_, {1, 1, 1});
    return {dense_ ? local_part(product) : with_row_sums(grid_, assembled(offsets_, product), product), false};
  }

  double width(const Operator &product, double relative_error) const override {
    const Offsets offsets = offsets_at_centre(grid_, product, 30 * relative_error);
    return offsets.empty() ? kInfinity : static_cast<double>(offsets.size());
  }

 private:
  bool covers(const Offsets &offsets) const {
    return std::includes(offsets_.begin(), offsets_.end(), offsets.begin(), offsets.end());
  }

  template <class Serves>
  bool any_wider(const Operator &product, double relative_error, const Serves &serves) const {
    if (serves(box_stencil(grid_, {1, 1, 1}))) return true;
    const std::vector<Offsets> stencils = wide_stencils(grid_, product, relative_error);
    return std::any_of(stencils.begin(), stencils.end(), serves);
  }

  // Beside a penalty or a far stiffer field, rows may lack entries unnoticed. They may also be merely noisy, so a
  // wider stencil has to prove itself.
  bool mend_soft_rows(std::shared_ptr<const Matrix> &matrix, const Operator &product, const Vector &probe,
                      const Vector &truth, double relative_error) {
    const double misfit = row_misfit(*matrix, probe, truth);
    if (soft_rows_are_noisy_ || misfit <= (relative_error > kEpsilon ? 1e-3 : 1e-9) + 30 * relative_error)
      return false;
    soft_rows_are_noisy_ = !any_wider(product, relative_error, [&](const Offsets &wider) {
      std::shared_ptr<const Matrix> trial = covers(wider) ? nullptr : assembled(wider, product);
      if (!trial || row_misfit(*trial, probe, truth) > 1e-2 * misfit) return false;
      matrix = std::move(trial);
      offsets_ = wider;
      return true;
    });
    return !soft_rows_are_noisy_;
  }

  std::shared_ptr<const Matrix> local_part(const Operator &product) const {
    return dense_approximation(grid_, product, [&](const Operator &probed) { return assembled(offsets_, probed); });
  }

  // Keeps the offsets that were found to have entries. Once only, since zeros at one point may fill in at another.
  void prune(const Matrix &matrix) {
    pruned_ = true;
    if (grid_.fields > 1) return;
    std::set<NodeOffset> used;
    for (const auto &[offset, values] : static_cast<const StencilMatrix &>(matrix).diagonals()) {
      used.insert({{offset.shift, offset.dj, offset.dk}, {-offset.shift, -offset.dj, -offset.dk}});
    }
    offsets_.assign(used.begin(), used.end());
  }

  std::shared_ptr<const Matrix> assembled(const Offsets &offsets, const Operator &product) const {
    return assemble_stencil(product.space(), grid_, offsets, ColourProducts(grid_, offsets, product)).matrix;
  }

  Grid grid_;
  Offsets offsets_;
  std::uint64_t recoveries_ = 0;
  bool pruned_ = false;
  bool soft_rows_are_noisy_ = false;
  bool dense_ = false;
};

}  // namespace

std::shared_ptr<Recovery> make_grid_recovery(const Grid &grid, const std::vector<NodeOffset> &declared_offsets) {
  return std::make_shared<GridRecovery>(grid, declared_offsets);
}

}  // namespace mlopt
