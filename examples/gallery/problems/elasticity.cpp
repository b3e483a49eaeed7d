// A unit square (in plane strain) or cube of elastic material, clamped on x = 0 and free on its other sides, that
// sags under its weight along its last axis:
//
//   f(u) = int mu |strain|^2 + lambda (div u)^2 / 2 + u_last,
//
// with Young's modulus 1, by bilinear or trilinear elements. The fields are the displacement's components.
#include "gallery/energies/sliced.hpp"

namespace mlopt::gallery {
namespace {

// The integral along an axis, over the cells next to a node, of the node's hat function times that of its neighbour
// at `offset`. Either may be differentiated.
double hat_product(const Axis &axis, int64_t index, int offset, bool own_slope, bool other_slope) {
  double sum = 0;
  for (const int side : {-1, 1}) {
    if (!axis.has_edge(index + (side + 1) / 2) || offset == -side) continue;
    const double own = own_slope ? -side / axis.spacing() : 0.5;
    const double other = other_slope ? (offset == 0 ? -side : side) / axis.spacing() : 0.5;
    sum += axis.spacing() * (own_slope || other_slope ? own * other : (offset == 0 ? 2.0 : 1.0) / 6);
  }
  return sum;
}

template <int kDims>
class Elasticity : public SlicedProblem {
 public:
  explicit Elasticity(const Setting &setting)
      : SlicedProblem(setting),
        mu_(0.5 / (1 + parameter("poisson"))),
        lambda_(2 * mu_ * parameter("poisson") / (1 - 2 * parameter("poisson"))) {
    // A node's rows depend only on whether it is first, inner or last on each axis.
    for (int kind = 0; kind < kEntries; ++kind) {
      Node node{};
      for (int d = 0; d < kDims; ++d)
        node[d] = offset(kind)[d] > 0 ? grid().axes[d].count - 1 : offset(kind)[d] + 1;
      for (int entry = 0; entry < kEntries; ++entry) rows_[kind][entry] = coupling(node, offset(entry));
    }
  }

  std::vector<Offset> stencil() const override {
    std::vector<Offset> offsets(kEntries);
    for (int entry = 0; entry < kEntries; ++entry) offsets[entry] = offset(entry);
    return offsets;
  }

  void evaluate_slices(Slices slices, const double *x, double *energies, double *g) const override {
    std::fill_n(energies, slices.end - slices.begin, 0.0);
    std::vector<double> scratch(kDims * line_length());
    for_each_line(slices, [&](const Node &line, int64_t slice, int64_t start) {
      const double *u = x + kDims * start;
      double *force = g == nullptr ? scratch.data() : g + kDims * start;
      multiply(line, u, force);
      const double weight = grid().cell_volume() * grid().axes[1].weight(line[1]) * grid().axes[2].weight(line[2]);
      double energy = 0;
      for (int64_t i = 0; i < line_length(); ++i, u += kDims, force += kDims) {
        const double load = weight * grid().axes[0].weight(i);
        double stored = 0;
        for (int c = 0; c < kDims; ++c) stored += u[c] * force[c] / 2;
        energy += stored + load * u[kDims - 1];
        force[kDims - 1] += load;
      }
      energies[slice] += energy;
    });
  }

  void hessian_vector_slices(Slices slices, const double * /*x*/, const double *v, double *hv) const override {
    for_each_line(slices, [&](const Node &line, int64_t /*slice*/, int64_t start) {
      multiply(line, v + kDims * start, hv + kDims * start);
    });
  }

  void hessian_slices(Slices slices, const double * /*x*/, double *values) const override {
    for_each_line(slices, [&](Node node, int64_t /*slice*/, int64_t /*start*/) {
      for (; node[0] < line_length(); ++node[0]) {
        for (const Block &block : rows(node)) values = std::copy(block.begin(), block.end(), values);
      }
    });
  }

  // The rigid-body modes: a translation along each axis, and a rotation in each plane.
  std::vector<double> near_null_space() const override {
    std::vector<double> modes;
    for (int a = 0; a < kDims; ++a) {
      for (int b = a; b < kDims; ++b) {
        for (int64_t number = 0; number < grid().nodes(); ++number) {
          const Point p = grid().position(grid().node(number));
          Point motion{};
          motion[b] = p[a];
          motion[a] = a == b ? 1 : -p[b];
          modes.insert(modes.end(), motion.begin(), motion.begin() + kDims);
        }
      }
    }
    return modes;
  }

 private:
  static constexpr int kEntries = kDims == 2 ? 9 : 27;
  using Block = std::array<double, size_t{kDims} * kDims>;
  using Rows = std::array<Block, kEntries>;

  static Offset offset(int entry) { return {entry % 3 - 1, entry / 3 % 3 - 1, kDims == 3 ? entry / 9 - 1 : 0}; }

  Block coupling(const Node &node, const Offset &to) const {
    const auto slopes = [&](int own, int other) {
      double product = 1;
      for (int d = 0; d < kDims; ++d) product *= hat_product(grid().axes[d], node[d], to[d], d == own, d == other);
      return product;
    };
    Block block{};
    for (int a = 0; a < kDims; ++a) {
      for (int b = 0; b < kDims; ++b) {
        block[kDims * a + b] += lambda_ * slopes(a, b) + mu_ * slopes(b, a);
        block[kDims * a + a] += mu_ * slopes(b, b);
      }
    }
    return block;
  }

  const Rows &rows(const Node &node) const {
    int kind = 0;
    for (int d = kDims - 1; d >= 0; --d) kind = 3 * kind + (node[d] == grid().axes[d].count - 1 ? 2 : node[d] > 0);
    return rows_[kind];
  }

  // A translation costs nothing, so the blocks multiply differences, which keeps rounding small.
  static void add_coupling(Block block, int64_t count, const double *own, const double *other, double *force) {
    for (int64_t i = 0; i < kDims * count; i += kDims) {
      std::array<double, kDims> sum{};
      for (int a = 0; a < kDims; ++a) {
        for (int b = 0; b < kDims; ++b) sum[a] += block[kDims * a + b] * (other[i + b] - own[i + b]);
      }
      for (int a = 0; a < kDims; ++a) force[i + a] += sum[a];
    }
  }

  void multiply(const Node &line, const double *u, double *force) const {
    static constexpr Point kClamped{};
    const int64_t last = line_length() - 1;
    const Rows &inner = rows(line);
    const Rows &tip = rows({last, line[1], line[2]});
    std::fill_n(force, kDims * line_length(), 0.0);
    for (int entry = 0; entry < kEntries; ++entry) {
      const Offset to = offset(entry);
      if (!grid().contains(shifted(line, {0, to[1], to[2]}))) continue;
      const int64_t step = kDims * grid().number(shifted({}, to));
      const int64_t first = to[0] < 0 ? 1 : 0;
      if (first > 0) add_coupling(inner[entry], 1, u, kClamped.data(), force);
      add_coupling(inner[entry], last - first, u + kDims * first, u + (kDims * first + step),
                   force + kDims * first);
      if (to[0] <= 0)
        add_coupling(tip[entry], 1, u + kDims * last, u + (kDims * last + step), force + kDims * last);
    }
  }

  double mu_;
  double lambda_;
  std::array<Rows, kEntries> rows_{};
};

template <int kDims>
Definition define_cantilever(const char *name, const char *summary, int64_t default_size) {
  return {.name = name,
          .summary = summary,
          .dims = kDims,
          .fields = kDims,
          .sides = {{{MLOPT_BOUNDARY_FIXED, MLOPT_BOUNDARY_FREE}, kFreeSides, kFreeSides}},
          .default_size = default_size,
          .parameters = {{"poisson", 0.3, -0.99, 0.49999, "Poisson's ratio"}},
          .make = construct<Elasticity<kDims>>};
}

}  // namespace

Definition define_elasticity() {
  return define_cantilever<2>("elasticity", "an elastic square, clamped on one side and free on the others", 255);
}

Definition define_elasticity3d() {
  return define_cantilever<3>("elasticity3d", "an elastic cube, clamped on one side and free on the others", 31);
}

}  // namespace mlopt::gallery
