#include "levels/grid/grid_galerkin.hpp"

#include <map>
#include <set>

#include "linalg/array_kernels.hpp"

namespace mlopt {
namespace {

// Calls body(coarse node, count) so as to cover an axis. Within one call, every node sees the same weights through
// a stencil of this reach.
template <class Body>
void for_alike_nodes(const AxisTransfer &axis, Index reach, const Body &body) {
  const Index length = axis.coarse().length;
  const Index begin = std::min(length, axis.regular_begin() + reach + 1);
  const Index end = std::max(begin, axis.regular_end() - reach - 1);
  for (Index node = 0; node < begin; ++node) body(node, 1);
  if (end > begin) body(begin, end - begin);
  for (Index node = end; node < length; ++node) body(node, 1);
}

// Less than a whole turn, if the axis is periodic.
int coarse_offset(const AxisTransfer &axis, Index from, Index to) {
  return static_cast<int>((to - from) % axis.coarse().length);
}

// The coarse offsets to which a fine one contributes.
std::set<int> images(const AxisTransfer &axis, int offset) {
  std::set<int> found;
  for_alike_nodes(axis, std::abs(offset), [&](Index node, Index /*count*/) {
    for (const Tap &child : axis.children(node)) {
      for (const Tap &parent : axis.parents(child.index + offset))
        found.insert(coarse_offset(axis, node, parent.index));
    }
  });
  return found;
}

// coarse[to + i * fields] += weight * fine[from + i * fields * stride], on the diagonal of this shift.
struct Run {
  int shift;
  Index from;
  Index to;
  Index count;
  double weight;
};

// How one fine diagonal of a line reduces to coarse ones.
std::vector<Run> reduction(const AxisTransfer &axis, int fields, int fine_shift) {
  std::vector<Run> runs;
  std::map<std::tuple<int, Index, int, double>, std::size_t> open;  // the run that a like entry may continue
  for (int row = 0; row < fields; ++row) {
    const int column = static_cast<int>(modulo(row + fine_shift, fields));
    const int nodes = (row + fine_shift - column) / fields;
    for_alike_nodes(axis, std::abs(nodes), [&](Index node, Index count) {
      for (const Tap &child : axis.children(node)) {
        for (const Tap &parent : axis.parents(child.index + nodes)) {
          const Run run{coarse_offset(axis, node, parent.index) * fields + column - row,
                        modulo(child.index, axis.fine().length) * fields + row, node * fields + row, count,
                        child.weight * parent.weight};
          const auto [slot, is_new] =
              open.try_emplace({row, child.index - axis.under(node), run.shift, run.weight});
          Run *last = is_new ? nullptr : &runs[slot->second];
          if (last != nullptr && run.to == last->to + last->count * fields &&
              run.from == last->from + last->count * fields * axis.stride()) {
            last->count += count;
          } else {
            slot->second = runs.size();
            runs.push_back(run);
          }
        }
      }
    });
  }
  return runs;
}

MLOPT_VECTORIZED void add_strided(Index count, double weight, const double *__restrict from, Index from_stride,
                                  double *__restrict to, Index to_stride) {
  if (from_stride == 2 && to_stride == 1) {
    for (Index i = 0; i < count; ++i) to[i] += weight * from[2 * i];
  } else {
    for (Index i = 0; i < count; ++i) to[i * to_stride] += weight * from[i * from_stride];
  }
}

class Product {
 public:
  Product(const StencilMatrix &fine, const AxisTransfers &axes) : fine_(fine), axes_(axes) {
    std::map<int, std::set<int>> across_j;
    std::map<int, std::set<int>> across_k;
    for (int dj = -fine.reach().dj; dj <= fine.reach().dj; ++dj) across_j[dj] = images(axes[1], dj);
    for (int dk = -fine.reach().dk; dk <= fine.reach().dk; ++dk) across_k[dk] = images(axes[2], dk);
    std::set<LineOffset> partials;
    for (const Diagonal &diagonal : fine.diagonals()) {
      for (const LineOffset &offset : {diagonal.offset, -diagonal.offset}) {
        if (!runs_.contains(offset.shift))
          runs_[offset.shift] = reduction(axes[0], fine.grid().fields, offset.shift);
        for (const int dk : across_k[offset.dk]) {
          for (const int dj : across_j[offset.dj]) {
            if (LineOffset{dk, dj, 0} >= LineOffset{}) partials.insert({dk, dj, offset.shift});
          }
        }
      }
    }
    partials_.assign(partials.begin(), partials.end());
  }

  std::vector<LineOffset> coarse_offsets() const {
    std::set<LineOffset> offsets;
    for (const LineOffset &partial : partials_) {
      for (const Run &run : runs_.at(partial.shift)) offsets.insert({partial.dk, partial.dj, run.shift});
    }
    return {offsets.begin(), offsets.end()};
  }

  void aim_at(const StencilBuilder &builder) {
    for (std::size_t partial = 0; partial < partials_.size(); ++partial) {
      for (const Run &run : runs_.at(partials_[partial].shift)) {
        const int diagonal = builder.find({partials_[partial].dk, partials_[partial].dj, run.shift});
        if (diagonal >= 0) steps_.push_back({static_cast<Index>(partial), diagonal, run});
      }
    }
  }

  Index scratch_size() const { return static_cast<Index>(partials_.size()) * fine_.grid().line_length(); }

  void fill_line(const Line &line, double *scratch, StencilBuilder &builder) const {
    const Grid &grid = fine_.grid();
    std::fill_n(scratch, scratch_size(), 0.0);
    for (const Tap &k : axes_[2].children(line.k)) {
      for (const Tap &j : axes_[1].children(line.j)) add_child(line, j, k, scratch);
    }
    builder.clear_line(line.number);
    for (const auto &[partial, diagonal, run] : steps_) {
      const double *from = scratch + partial * grid.line_length() + run.from;
      double *to = builder.line(diagonal, line.number) + run.to;
      if (run.count == 1) {
        *to += run.weight * *from;
      } else {
        add_strided(run.count, run.weight, from, grid.fields * axes_[0].stride(), to, grid.fields);
      }
    }
  }

 private:
  void add_child(const Line &line, const Tap &j, const Tap &k, double *scratch) const {
    const Grid &grid = fine_.grid();
    const Line child = line_at(grid, modulo(j.index, grid.shape[1]), modulo(k.index, grid.shape[2]));
    fine_.for_couplings(child, [&](const Coupling &coupling) {
      const Taps along_j = axes_[1].parents(j.index + coupling.offset.dj);
      for (const Tap &parent_k : axes_[2].parents(k.index + coupling.offset.dk)) {
        for (const Tap &parent_j : along_j) {
          const LineOffset across{coarse_offset(axes_[2], line.k, parent_k.index),
                                  coarse_offset(axes_[1], line.j, parent_j.index), 0};
          if (across < LineOffset{}) continue;
          const auto partial = std::lower_bound(partials_.begin(), partials_.end(),
                                                LineOffset{across.dk, across.dj, coupling.offset.shift});
          double *sum = scratch + (partial - partials_.begin()) * grid.line_length();
          const double weight = j.weight * k.weight * parent_j.weight * parent_k.weight;
          fine_.for_runs(coupling, [&](Index begin, Index count, const double *entries, Index /*column*/) {
            kernel::combine(count, weight, entries, 1, sum + begin, sum + begin);
          });
        }
      }
    });
  }

  struct Step {
    Index partial;
    int diagonal;
    Run run;
  };

  const StencilMatrix &fine_;
  const AxisTransfers &axes_;
  std::map<int, std::vector<Run>> runs_;  // by fine shift
  std::vector<LineOffset> partials_;      // coarse across lines, and still fine along them
  std::vector<Step> steps_;
};

}  // namespace

std::unique_ptr<Matrix> grid_galerkin(const StencilMatrix &fine, const AxisTransfers &axes,
                                      const Space &coarse_space, const Grid &coarse_grid) {
  Product product(fine, axes);
  StencilBuilder builder(coarse_space, coarse_grid, product.coarse_offsets());
  product.aim_at(builder);
  for_lines(coarse_space, coarse_grid, 4 * fine.pass_entries(), product.scratch_size(),
            [&](const Line &line, double *scratch) { product.fill_line(line, scratch, builder); });
  return builder.finish();
}

}  // namespace mlopt
