#include "gallery/energies/area.hpp"

#include <cmath>
#include <utility>

#include "gallery/energies/vectorized.hpp"

namespace mlopt::gallery {
namespace {

// Cell c of a row lies between items c and c + 1 of the padded lines `low` and `high`, so node i has the cells i
// and i + 1 on either hand. The right angles of a cell's two triangles are at low[c] and high[c + 1].
struct Cells {
  int64_t count;
  double per_width;
  double per_height;
  double triangle_area() const { return 0.5 / (per_width * per_height); }
};

// The derivatives of each triangle's area by the rises along its two legs.
struct FluxRow {
  explicit FluxRow(int64_t count) : lower_x(count), lower_y(count), upper_x(count), upper_y(count) {}

  void compute(Cells cells, const double *low, const double *high) {
    area = vectorized([=, lx = lower_x.data(), ly = lower_y.data(), ux = upper_x.data(), uy = upper_y.data()] {
      const double weight_x = cells.triangle_area() * cells.per_width;
      const double weight_y = cells.triangle_area() * cells.per_height;
      double sum = 0;
#pragma omp simd reduction(+ : sum)
      for (int64_t c = 0; c < cells.count; ++c) {
        const double lower_dx = (low[c + 1] - low[c]) * cells.per_width;
        const double lower_dy = (high[c] - low[c]) * cells.per_height;
        const double upper_dx = (high[c + 1] - high[c]) * cells.per_width;
        const double upper_dy = (high[c + 1] - low[c + 1]) * cells.per_height;
        const double lower = std::sqrt(1 + lower_dx * lower_dx + lower_dy * lower_dy);
        const double upper = std::sqrt(1 + upper_dx * upper_dx + upper_dy * upper_dy);
        const double per_both = 1 / (lower * upper);  // one division serves both triangles
        lx[c] = weight_x * lower_dx * (upper * per_both);
        ly[c] = weight_y * lower_dy * (upper * per_both);
        ux[c] = weight_x * upper_dx * (lower * per_both);
        uy[c] = weight_y * upper_dy * (lower * per_both);
        sum += lower + upper;
      }
      return cells.triangle_area() * sum;
    });
  }

  std::vector<double> lower_x, lower_y, upper_x, upper_y;
  double area = 0;
};

// The Hessian's entry for each side of each triangle. The two triangles of a cell share their diagonal.
struct CouplingRow {
  explicit CouplingRow(int64_t count)
      : lower_x(count), lower_y(count), upper_x(count), upper_y(count), diagonal(count) {}

  void compute(Cells cells, const double *low, const double *high) {
    std::fill(diagonal.begin(), diagonal.end(), 0.0);
    add_triangles(cells, low, low, high, lower_x.data(), lower_y.data());
    add_triangles(cells, high, low + 1, high + 1, upper_x.data(), upper_y.data());
  }

  // One leg of triangle c runs from base[c] to base[c + 1], and the other from foot[c] to head[c].
  void add_triangles(Cells cells, const double *base, const double *foot, const double *head, double *leg_x,
                     double *leg_y) {
    vectorized([=, hypotenuse = diagonal.data()] {
      const double aspect = cells.per_width / cells.per_height;
      const double per_aspect = 1 / aspect;
#pragma omp simd
      for (int64_t c = 0; c < cells.count; ++c) {
        const double dx = (base[c + 1] - base[c]) * cells.per_width;
        const double dy = (head[c] - foot[c]) * cells.per_height;
        const double square = 1 + dx * dx + dy * dy;
        const double scale = 0.5 / (square * std::sqrt(square));
        leg_x[c] = scale * (dx * dy - aspect * (1 + dy * dy));
        leg_y[c] = scale * (dx * dy - per_aspect * (1 + dx * dx));
        hypotenuse[c] -= scale * dx * dy;
      }
    });
  }

  std::vector<double> lower_x, lower_y, upper_x, upper_y, diagonal;
};

// The entries of a line's nodes, from the rows of cells below and above it.
struct Couplings {
  double south(int64_t i) const { return below.lower_y[i + 1] + below.upper_y[i]; }
  double south_east(int64_t i) const { return below.diagonal[i + 1]; }
  double west(int64_t i) const { return above.lower_x[i] + below.upper_x[i]; }
  double east(int64_t i) const { return west(i + 1); }
  double north_west(int64_t i) const { return above.diagonal[i]; }
  double north(int64_t i) const { return above.lower_y[i + 1] + above.upper_y[i]; }

  const CouplingRow &below;
  const CouplingRow &above;
};

// Copies line j of `values`, which starts at line `first`, between two zeros. Beyond the grid it takes `outside`.
void pad_line(const Grid &grid, const double *values, int64_t first, int64_t j, const double *outside,
              std::vector<double> &padded) {
  const int64_t n = grid.axes[0].count;
  std::copy_n(j < 0 || j >= grid.axes[1].count ? outside : values + (j - first) * n, n, &padded[1]);
}

}  // namespace

AreaProblem::AreaProblem(const Setting &setting, double arch) : SlicedProblem(setting) {
  for (int64_t i = 0; i < grid().axes[0].count; ++i) {
    const double x = grid().axes[0].position(i);
    rim_.push_back(arch * x * (1 - x));
  }
}

std::vector<Offset> AreaProblem::stencil() const {
  return {{0, -1, 0}, {1, -1, 0}, {-1, 0, 0}, {0, 0, 0}, {1, 0, 0}, {-1, 1, 0}, {0, 1, 0}};
}

// Calls visit(j, the row of cells below line j, the row above it) for each line of the range.
template <class Row, class Visit>
void AreaProblem::sweep(Slices slices, const double *x, Visit visit) const {
  const Cells cells{grid().axes[0].intervals(), static_cast<double>(grid().axes[0].intervals()),
                    static_cast<double>(grid().axes[1].intervals())};
  std::vector<double> low(cells.count + 1);
  std::vector<double> high(cells.count + 1);
  Row below(cells.count);
  Row above(cells.count);
  pad_line(grid(), x, slices.begin, slices.begin - 1, rim_.data(), high);
  for (int64_t j = slices.begin - 1; j < slices.end; ++j) {
    std::swap(low, high);
    std::swap(below, above);
    pad_line(grid(), x, slices.begin, j + 1, rim_.data(), high);
    above.compute(cells, low.data(), high.data());
    if (j >= slices.begin) visit(j, below, above);
  }
}

void AreaProblem::evaluate_slices(Slices slices, const double *x, double *energies, double *g) const {
  const int64_t n = grid().axes[0].count;
  sweep<FluxRow>(slices, x, [&](int64_t j, const FluxRow &below, const FluxRow &above) {
    energies[j - slices.begin] = above.area + (j == 0 ? below.area : 0);
    if (g == nullptr) return;
    vectorized([n, &below, &above, line = g + (j - slices.begin) * n] {
#pragma omp simd
      for (int64_t i = 0; i < n; ++i) {
        line[i] = (above.lower_x[i] - above.lower_x[i + 1]) + (below.upper_x[i] - below.upper_x[i + 1]) +
                  (below.lower_y[i + 1] - above.lower_y[i + 1]) + (below.upper_y[i] - above.upper_y[i]);
      }
    });
  });
}

// A constant added to u, boundary included, leaves f as it is. So each row of the Hessian sums to zero.
void AreaProblem::hessian_vector_slices(Slices slices, const double *x, const double *v, double *hv) const {
  const int64_t n = grid().axes[0].count;
  const std::vector<double> zeros(n + 2);
  std::array<std::vector<double>, 3> lines = {zeros, zeros, zeros};
  pad_line(grid(), v, slices.begin, slices.begin - 1, zeros.data(), lines[1]);
  pad_line(grid(), v, slices.begin, slices.begin, zeros.data(), lines[2]);
  sweep<CouplingRow>(slices, x, [&](int64_t j, const CouplingRow &below, const CouplingRow &above) {
    std::rotate(lines.begin(), lines.begin() + 1, lines.end());
    pad_line(grid(), v, slices.begin, j + 1, zeros.data(), lines[2]);
    vectorized([n, h = Couplings{below, above}, south = &lines[0][1], own = &lines[1][1], north = &lines[2][1],
                line = hv + (j - slices.begin) * n] {
#pragma omp simd
      for (int64_t i = 0; i < n; ++i) {
        line[i] = h.south(i) * (south[i] - own[i]) + h.south_east(i) * (south[i + 1] - own[i]) +
                  h.west(i) * (own[i - 1] - own[i]) + h.east(i) * (own[i + 1] - own[i]) +
                  h.north_west(i) * (north[i - 1] - own[i]) + h.north(i) * (north[i] - own[i]);
      }
    });
  });
}

void AreaProblem::hessian_slices(Slices slices, const double *x, double *values) const {
  constexpr int kEntries = 7;
  const int64_t n = grid().axes[0].count;
  sweep<CouplingRow>(slices, x, [&](int64_t j, const CouplingRow &below, const CouplingRow &above) {
    const Couplings h{below, above};
    double *entries = values + kEntries * (j - slices.begin) * n;
    for (int64_t i = 0; i < n; ++i, entries += kEntries) {
      std::array<double, kEntries> row = {h.south(i), h.south_east(i), h.west(i), 0,
                                          h.east(i),  h.north_west(i), h.north(i)};
      row[3] = -((row[0] + row[1] + row[2]) + (row[4] + row[5] + row[6]));
      for (int entry = 0; entry < kEntries; ++entry) entries[entry] = row[entry];
    }
  });
}

}  // namespace mlopt::gallery
