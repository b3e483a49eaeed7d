#include "levels/grid/line_transfer.hpp"

#include "linalg/array_kernels.hpp"
#include "linalg/stencil/lines.hpp"

namespace mlopt {
namespace {

// `Fields` is a constant where it can be, so that the loops vectorize.
template <bool kSpline, class Fields>
[[gnu::always_inline]] inline void expand_nodes(Fields fields, Index nodes, const double *__restrict coarse,
                                                double *__restrict fine) {
  const Index next = fields;
  for (Index node = 0; node < nodes; ++node) {
    for (Index field = 0; field < next; ++field) {
      const double *from = coarse + node * next + field;
      double *to = fine + 2 * node * next + field;
      to[0] += kSpline ? 0.75 * from[0] + 0.125 * (from[-next] + from[next]) : from[0];
      to[next] += 0.5 * (from[0] + from[next]);
    }
  }
}

template <bool kSpline, class Fields>
[[gnu::always_inline]] inline void reduce_nodes(Fields fields, Index nodes, const double *__restrict fine,
                                                double *__restrict coarse) {
  const Index next = fields;
  for (Index node = 0; node < nodes; ++node) {
    for (Index field = 0; field < next; ++field) {
      const double *from = fine + 2 * node * next + field;
      const double centre = kSpline ? 0.75 * from[0] + 0.125 * (from[-2 * next] + from[2 * next]) : from[0];
      coarse[node * next + field] = centre + 0.5 * (from[-next] + from[next]);
    }
  }
}

using One = std::integral_constant<Index, 1>;

MLOPT_VECTORIZED void expand(bool spline, Index fields, Index nodes, const double *coarse, double *fine) {
  if (fields == 1) {
    spline ? expand_nodes<true>(One{}, nodes, coarse, fine) : expand_nodes<false>(One{}, nodes, coarse, fine);
  } else {
    spline ? expand_nodes<true>(fields, nodes, coarse, fine) : expand_nodes<false>(fields, nodes, coarse, fine);
  }
}

MLOPT_VECTORIZED void reduce(bool spline, Index fields, Index nodes, const double *fine, double *coarse) {
  if (fields == 1) {
    spline ? reduce_nodes<true>(One{}, nodes, fine, coarse) : reduce_nodes<false>(One{}, nodes, fine, coarse);
  } else {
    spline ? reduce_nodes<true>(fields, nodes, fine, coarse) : reduce_nodes<false>(fields, nodes, fine, coarse);
  }
}

}  // namespace

LineTransfer::LineTransfer(const AxisTransfer &axis, int fields)
    : rule_(axis.rule()),
      fields_(fields),
      coarse_length_(axis.coarse().length * fields),
      coarse_begin_(axis.regular_begin() * fields),
      coarse_end_(axis.regular_end() * fields),
      fine_begin_(axis.under(axis.regular_begin()) * fields) {
  const Index fine_nodes = axis.fine().length;
  const Index coarse_nodes = axis.coarse().length;
  const auto add = [&](std::vector<Entry> &entries, Index fine, Index coarse, double weight) {
    for (int field = 0; field < fields; ++field) {
      entries.push_back(
          {modulo(fine, fine_nodes) * fields + field, modulo(coarse, coarse_nodes) * fields + field, weight});
    }
  };
  for (Index fine = 0; fine < fine_nodes; ++fine) {
    if (fine == axis.under(axis.regular_begin())) fine = axis.under(axis.regular_end());
    if (fine >= fine_nodes) break;
    for (const Tap &parent : axis.parents(fine)) add(end_rows_, fine, parent.index, parent.weight);
  }
  for (Index coarse = 0; coarse < coarse_nodes; ++coarse) {
    if (coarse == axis.regular_begin()) coarse = axis.regular_end();
    if (coarse >= coarse_nodes) break;
    for (const Tap &child : axis.children(coarse)) add(end_columns_, child.index, coarse, child.weight);
  }
}

void LineTransfer::prolong_add(const double *coarse, double *fine) const {
  if (rule_ == AxisRule::kKeep) return kernel::combine(coarse_length_, 1, coarse, 1, fine, fine);
  if (const Index nodes = (coarse_end_ - coarse_begin_) / fields_; nodes > 0) {
    expand(rule_ == AxisRule::kSpline, fields_, nodes, coarse + coarse_begin_, fine + fine_begin_);
  }
  for (const Entry &entry : end_rows_) fine[entry.fine] += entry.weight * coarse[entry.coarse];
}

void LineTransfer::restrict(const double *fine, double *coarse) const {
  if (rule_ == AxisRule::kKeep) return kernel::scale(coarse_length_, 1, fine, coarse);
  if (const Index nodes = (coarse_end_ - coarse_begin_) / fields_; nodes > 0) {
    reduce(rule_ == AxisRule::kSpline, fields_, nodes, fine + fine_begin_, coarse + coarse_begin_);
  }
  for (const Entry &entry : end_columns_) coarse[entry.coarse] = 0;
  for (const Entry &entry : end_columns_) coarse[entry.coarse] += entry.weight * fine[entry.fine];
}

}  // namespace mlopt
