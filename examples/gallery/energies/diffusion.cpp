#include "gallery/energies/diffusion.hpp"

#include "gallery/energies/vectorized.hpp"

namespace mlopt::gallery {

// The edges on one side of a line's nodes, with k_e = scale * factors[i].
struct DiffusionProblem::Edges {
  const double *factors;
  double scale;
};

class DiffusionProblem::Workspace {
 public:
  explicit Workspace(int64_t length) : stride_(length + 2), storage_(kLines * stride_) {}
  double *factors(int axis, int side) { return line(2 * axis + side); }
  double *padded() { return line(6); }
  double *result() { return line(7); }
  const double *zeros() { return line(8); }

 private:
  static constexpr int kLines = 9;
  double *line(int index) { return &storage_[index * stride_]; }

  int64_t stride_;
  std::vector<double> storage_;
};

DiffusionProblem::DiffusionProblem(const Setting &setting, const Point &conductivity, double load)
    : SlicedProblem(setting), load_volume_(load * grid().cell_volume()) {
  for (int d = 0; d < grid().dims; ++d) {
    const double spacing = grid().axes[d].spacing();
    stiffness_[d] = conductivity[d] * grid().cell_volume() / (spacing * spacing);
  }
  const Axis &axis = grid().axes[0];
  for (int64_t i = 0; i <= axis.count; ++i) edge_present_.push_back(axis.has_edge(i) ? 1 : 0);
  for (int64_t i = 0; i < axis.count; ++i) node_weights_.push_back(axis.weight(i));
}

std::vector<Offset> DiffusionProblem::stencil() const {
  if (grid().dims == 2) return {{0, -1, 0}, {-1, 0, 0}, {0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
  return {{0, 0, -1}, {0, -1, 0}, {-1, 0, 0}, {0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
}

double DiffusionProblem::line_volume(const Node &line) const {
  return grid().cell_volume() * grid().axes[1].weight(line[1]) * grid().axes[2].weight(line[2]);
}

const double *DiffusionProblem::edge_factors(int axis, const Node & /*line*/, double * /*scratch*/) const {
  return axis == 0 ? edge_present_.data() : node_weights_.data();
}

double DiffusionProblem::add_reaction(const Node &line, const double *u, double *g) const {
  const double load = load_volume_ * grid().axes[1].weight(line[1]) * grid().axes[2].weight(line[2]);
  return subtract_load(load, node_weights_.data(), u, g);
}

double DiffusionProblem::subtract_load(double load, const double *weights, const double *u, double *g) const {
  return vectorized([=, n = line_length()] {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (int64_t i = 0; i < n; ++i) {
      sum += weights[i] * u[i];
      g[i] -= load * weights[i];
    }
    return -load * sum;
  });
}

DiffusionProblem::Edges DiffusionProblem::edges(int axis, const Node &line, int side, Workspace &workspace) const {
  Node end = line;
  end[axis] += side;
  double scale = stiffness_[axis];
  for (int d = 1; d < 3; ++d) {
    if (d != axis) {
      scale *= grid().axes[d].weight(line[d]);
    } else if (!grid().axes[d].has_edge(end[d])) {
      scale = 0;
    }
  }
  return {edge_factors(axis, end, workspace.factors(axis, side)), scale};
}

// Writes the gradient of the edges' energy on a line. Returns the energy of the edges that the line owns: its own,
// those to the lines before it, and those to a fixed side after it.
double DiffusionProblem::diffuse(const Node &line, const double *u, double end, double *g,
                                 Workspace &workspace) const {
  const int64_t n = line_length();
  double *padded = workspace.padded();
  std::copy_n(u, n, padded + 1);
  const bool ring = grid().axes[0].periodic();
  padded[0] = ring ? u[n - 1] : 0;
  padded[n + 1] = ring ? u[0] : end;
  const Edges along = edges(0, line, 0, workspace);
  double energy = vectorized([=] {
    double sum = ring ? 0 : along.factors[n] * (end - u[n - 1]) * (end - u[n - 1]);
#pragma omp simd reduction(+ : sum)
    for (int64_t i = 0; i < n; ++i) {
      const double rise = u[i] - padded[i];
      g[i] = along.scale * (along.factors[i] * rise + along.factors[i + 1] * (u[i] - padded[i + 2]));
      sum += along.factors[i] * rise * rise;
    }
    return along.scale * sum;
  });

  int64_t stride = n;
  for (int axis = 1; axis < grid().dims; stride *= grid().axes[axis++].count) {
    const bool last = line[axis] == grid().axes[axis].count - 1;
    const bool wraps = grid().axes[axis].periodic();
    const int64_t span = (grid().axes[axis].count - 1) * stride;
    const double *before = line[axis] > 0 ? u - stride : wraps ? u + span : workspace.zeros();
    const double *after = !last ? u + stride : wraps ? u - span : workspace.zeros();
    const Edges low = edges(axis, line, 0, workspace);
    const Edges high = edges(axis, line, 1, workspace);
    energy += vectorized([=, owned = last && !wraps ? 1.0 : 0.0] {
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (int64_t i = 0; i < n; ++i) {
        const double low_flux = low.scale * low.factors[i] * (u[i] - before[i]);
        const double high_flux = high.scale * high.factors[i] * (u[i] - after[i]);
        g[i] += low_flux + high_flux;
        sum += low_flux * (u[i] - before[i]) + owned * high_flux * (u[i] - after[i]);
      }
      return sum;
    });
  }
  return energy / 2;
}

void DiffusionProblem::evaluate_slices(Slices slices, const double *x, double *energies, double *g) const {
  Workspace workspace(line_length());
  std::fill_n(energies, slices.end - slices.begin, 0.0);
  for_each_line(slices, [&](const Node &line, int64_t slice, int64_t start) {
    double *result = g == nullptr ? workspace.result() : g + start;
    const double edge_energy = diffuse(line, x + start, end_value(line), result, workspace);
    energies[slice] += edge_energy + add_reaction(line, x + start, result);
  });
}

void DiffusionProblem::hessian_vector_slices(Slices slices, const double *x, const double *v, double *hv) const {
  Workspace workspace(line_length());
  for_each_line(slices, [&](const Node &line, int64_t /*slice*/, int64_t start) {
    diffuse(line, v + start, 0, hv + start, workspace);
    double *curvature = workspace.result();
    if (!reaction_curvature(line, x + start, curvature)) return;
    vectorized([=, n = line_length()] {
#pragma omp simd
      for (int64_t i = 0; i < n; ++i) hv[start + i] += curvature[i] * v[start + i];
    });
  });
}

namespace {

// Interleaves a line's entries. The stencil's centre is entry kDims, and axis d lies d + 1 entries either side.
template <int kDims, class Edges>
void write_entries(int64_t n, std::array<Edges, 3> low, std::array<Edges, 3> high, const double *curvature,
                   double *values) {
  for (int64_t i = 0; i < n; ++i) {
    double *centre = values + (2 * kDims + 1) * i + kDims;
    double diagonal = curvature[i];
    for (int d = 0; d < kDims; ++d) {
      const double before = low[d].scale * low[d].factors[i];
      const double after = high[d].scale * high[d].factors[i];
      centre[-1 - d] = -before;
      centre[1 + d] = -after;
      diagonal += before + after;
    }
    *centre = diagonal;
  }
}

}  // namespace

void DiffusionProblem::hessian_slices(Slices slices, const double *x, double *values) const {
  Workspace workspace(line_length());
  const int dims = grid().dims;
  for_each_line(slices, [&](const Node &line, int64_t /*slice*/, int64_t start) {
    std::array<Edges, 3> low{edges(0, line, 0, workspace)};
    std::array<Edges, 3> high{Edges{low[0].factors + 1, low[0].scale}};
    for (int axis = 1; axis < dims; ++axis) {
      low[axis] = edges(axis, line, 0, workspace);
      high[axis] = edges(axis, line, 1, workspace);
    }
    const bool curved = reaction_curvature(line, x + start, workspace.result());
    const auto write = dims == 2 ? write_entries<2, Edges> : write_entries<3, Edges>;
    write(line_length(), low, high, curved ? workspace.result() : workspace.zeros(),
          values + (2 * dims + 1) * start);
  });
}

}  // namespace mlopt::gallery
