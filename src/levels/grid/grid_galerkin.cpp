#include "levels/grid/grid_galerkin.hpp"

#include <map>
#include <set>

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

// Along the second or third axis: the fine lines, counted from the one under a coarse line, and the weights with
// which their couplings at each fine offset add to its coupling at each coarse offset.
class AxisWeights {
 public:
  AxisWeights(const AxisTransfer &axis, int reach) : axis_(axis), reach_(reach), coarse_reach_(reach + 3) {
    for_alike_nodes(axis, reach, [&](Index node, Index /*count*/) {
      first_nodes_.push_back(node);
      table_.resize(table_.size() + (2 * reach + 1) * (2 * coarse_reach_ + 1));
      for (int offset = -reach; offset <= reach; ++offset) {
        for (const Tap &child : axis.children(node)) {
          for (const Tap &parent : axis.parents(child.index + offset)) {
            const int image = coarse_offset(axis, node, parent.index);
            images_[offset].insert(image);
            table_[slot(first_nodes_.size() - 1, offset, image)].add(child.index - axis.under(node),
                                                                     child.weight * parent.weight);
          }
        }
      }
    });
  }

  // The coarse offsets to which a fine one adds anywhere.
  const std::set<int> &images(int offset) { return images_[offset]; }
  std::size_t kind_of(Index node) const {
    return std::upper_bound(first_nodes_.begin(), first_nodes_.end(), node) - first_nodes_.begin() - 1;
  }
  const Taps &taps(std::size_t kind, int offset, int image) const { return table_[slot(kind, offset, image)]; }
  Index fine_node(Index coarse, Index from_under) const {
    const Index node = axis_.under(coarse) + from_under;
    return node >= 0 && node < axis_.fine().length ? node : modulo(node, axis_.fine().length);
  }

 private:
  std::size_t slot(std::size_t kind, int offset, int image) const {
    return (kind * (2 * reach_ + 1) + offset + reach_) * (2 * coarse_reach_ + 1) + image + coarse_reach_;
  }

  const AxisTransfer &axis_;
  int reach_;
  int coarse_reach_;
  std::vector<Index> first_nodes_;
  std::vector<Taps> table_;
  std::map<int, std::set<int>> images_;
};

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

// A diagonal that is coarse across lines and still fine along them.
struct Partial {
  struct Source {
    LineOffset offset;
    const double *values;
  };
  struct Target {
    int diagonal;
    Run run;
  };
  std::vector<Source> sources;
  std::vector<Target> targets;
};

class Product {
 public:
  Product(const StencilMatrix &fine, const AxisTransfers &axes)
      : grid_(fine.grid()),
        stride_(axes[0].stride()),
        along_j_(axes[1], fine.reach().dj),
        along_k_(axes[2], fine.reach().dk) {
    for (const auto &[forward, values] : fine.diagonals()) {
      for (const LineOffset &offset : std::set{forward, -forward}) {
        if (!runs_.contains(offset.shift)) runs_[offset.shift] = reduction(axes[0], grid_.fields, offset.shift);
        for (const int dk : along_k_.images(offset.dk)) {
          for (const int dj : along_j_.images(offset.dj)) {
            if (LineOffset{dk, dj, 0} < LineOffset{}) continue;
            partials_[{dk, dj, offset.shift}].sources.push_back({offset, values->data()});
          }
        }
      }
    }
  }

  std::vector<LineOffset> coarse_offsets() const {
    std::set<LineOffset> offsets;
    for (const auto &[offset, partial] : partials_) {
      for (const Run &run : runs_.at(offset.shift)) offsets.insert({offset.dk, offset.dj, run.shift});
    }
    return {offsets.begin(), offsets.end()};
  }

  void aim_at(const StencilBuilder &builder) {
    for (auto &[offset, partial] : partials_) {
      for (const Run &run : runs_.at(offset.shift)) {
        const int diagonal = builder.find({offset.dk, offset.dj, run.shift});
        if (diagonal >= 0) partial.targets.push_back({diagonal, run});
      }
    }
  }

  void fill_line(const Line &line, double *scratch, StencilBuilder &builder) const {
    builder.clear_line(line.number);
    const Kinds kinds{along_j_.kind_of(line.j), along_k_.kind_of(line.k)};
    for (const auto &entry : partials_) {
      const Partial &partial = entry.second;
      bool any = false;
      for_shifted_runs(grid_.line_length(), entry.first.shift, grid_.periodic(0),
                       [&](Index begin, Index count, Index column) {
                         LineBlend blend(count, scratch + begin);
                         for (const Partial::Source &source : partial.sources)
                           add_source(line, kinds, entry.first, source, begin, column, blend);
                         const double *sum = blend.finish();
                         any = sum != nullptr;
                         if (any && sum != scratch + begin) std::copy_n(sum, count, scratch + begin);
                       });
      if (!any) continue;
      for (const auto &[diagonal, run] : partial.targets) {
        double *to = builder.line(diagonal, line.number) + run.to;
        if (run.count == 1) {
          *to += run.weight * scratch[run.from];
        } else {
          add_strided(run.count, run.weight, scratch + run.from, grid_.fields * stride_, to, grid_.fields);
        }
      }
    }
  }

 private:
  using Kinds = std::array<std::size_t, 2>;

  // A backward entry is stored with its column.
  void add_source(const Line &line, const Kinds &kinds, const LineOffset &image, const Partial::Source &source,
                  Index row, Index column, LineBlend &blend) const {
    const bool backward = source.offset < LineOffset{};
    for (const Tap &k : along_k_.taps(kinds[1], source.offset.dk, image.dk)) {
      const Index fine_k = along_k_.fine_node(line.k, k.index + (backward ? source.offset.dk : 0));
      for (const Tap &j : along_j_.taps(kinds[0], source.offset.dj, image.dj)) {
        const Index fine_j = along_j_.fine_node(line.j, j.index + (backward ? source.offset.dj : 0));
        const double *values = source.values + (fine_j + grid_.shape[1] * fine_k) * grid_.line_length();
        blend.add(j.weight * k.weight, values + (backward ? column : row));
      }
    }
  }

  const Grid &grid_;
  Index stride_;
  AxisWeights along_j_;
  AxisWeights along_k_;
  std::map<int, std::vector<Run>> runs_;  // by fine shift
  std::map<LineOffset, Partial> partials_;
};

}  // namespace

std::unique_ptr<Matrix> grid_galerkin(const StencilMatrix &fine, const AxisTransfers &axes,
                                      const Space &coarse_space, const Grid &coarse_grid) {
  Product product(fine, axes);
  StencilBuilder builder(coarse_space, coarse_grid, product.coarse_offsets());
  product.aim_at(builder);
  for_lines(coarse_space, coarse_grid, 4 * fine.pass_entries(), fine.grid().line_length(),
            [&](const Line &line, double *scratch) { product.fill_line(line, scratch, builder); });
  return builder.finish();
}

}  // namespace mlopt
