#include "gallery/energies/least_squares.hpp"

#include <cstdlib>

namespace mlopt::gallery {
namespace {

constexpr std::array<Offset, 7> kStar = {
    {{0, 0, 0}, {-1, 0, 0}, {1, 0, 0}, {0, -1, 0}, {0, 1, 0}, {0, 0, -1}, {0, 0, 1}}};

// The offsets that two steps along the axes reach.
std::vector<Offset> diamond(int dims) {
  std::vector<Offset> offsets;
  const int depth = dims == 3 ? 2 : 0;
  for (int k = -depth; k <= depth; ++k) {
    for (int j = -2; j <= 2; ++j) {
      for (int i = -2; i <= 2; ++i) {
        if (std::abs(i) + std::abs(j) + std::abs(k) <= 2) offsets.push_back({i, j, k});
      }
    }
  }
  return offsets;
}

}  // namespace

struct LeastSquaresProblem::Differences {
  double laplacian = 0;  // with the sign that makes it positive definite
  double drift = 0;      // u_x + u_y + u_z
};

// Beyond the grid there is no residual, and every member is zero.
struct LeastSquaresProblem::Residual {
  double present = 0;
  double value = 0;
  double slope = 0;      // by the node's own u, apart from the Laplacian's share
  double curvature = 0;  // by the same
  double u = 0;
};

// A node's share of g or Hv: `own` stays there, and the transposed differences spread the other two.
struct LeastSquaresProblem::Spread {
  std::array<double, 2> own{};
  double laplacian = 0;
  double drift = 0;
  double energy = 0;
};

LeastSquaresProblem::LeastSquaresProblem(const Setting &setting, double weight, double convection)
    : SlicedProblem(setting),
      volume_(grid().cell_volume()),
      scale_(2 * weight * volume_),
      convection_(convection),
      star_size_(2 * grid().dims + 1) {
  const std::vector<Offset> offsets = diamond(grid().dims);
  for (int a = 0; a < star_size_; ++a) {
    for (int b = 0; b < star_size_; ++b) {
      const Offset sum = {kStar[a][0] + kStar[b][0], kStar[a][1] + kStar[b][1], kStar[a][2] + kStar[b][2]};
      entry_[a][b] = static_cast<int>(std::find(offsets.begin(), offsets.end(), sum) - offsets.begin());
    }
    if (a == 0) continue;
    const int axis = (a - 1) / 2;
    const auto per_spacing = static_cast<double>(grid().axes[axis].intervals());
    laplacian_[a] = -per_spacing * per_spacing;
    laplacian_[0] -= laplacian_[a];
    drift_[a] = kStar[a][axis] * per_spacing / 2;
  }
}

std::vector<Offset> LeastSquaresProblem::stencil() const { return diamond(grid().dims); }

LeastSquaresProblem::Differences LeastSquaresProblem::differences(const Node &node, const double *u) const {
  Differences result;
  int64_t stride = grid().fields;
  for (int axis = 0; axis < grid().dims; stride *= grid().axes[axis++].count) {
    const double low = node[axis] > 0 ? u[-stride] : 0;
    const double high = node[axis] + 1 < grid().axes[axis].count ? u[stride] : 0;
    result.laplacian += laplacian_[2 * axis + 2] * ((low - *u) + (high - *u));
    result.drift += drift_[2 * axis + 2] * (high - low);
  }
  return result;
}

LeastSquaresProblem::Residual LeastSquaresProblem::residual(const Node &node, const double *x) const {
  const Differences of_u = differences(node, x);
  const Jet term = source(grid().number(node), x[0]);
  const double factor = convection_ * of_u.drift + (grid().fields == 2 ? x[1] : 0);
  return {1, of_u.laplacian + term.value + factor * x[0], term.slope + factor, term.curvature, x[0]};
}

// Calls make(node, its first unknown within the range) on the range and on one slice to either side, and
// use(the node's slice and number within the range, the records of its star) on the range. Keeps three slices.
template <class Record, class Make, class Use>
void LeastSquaresProblem::sweep(Slices slices, Make make, Use use) const {
  const bool flat = grid().dims == 2;
  const int64_t width = line_length() + 2;
  const int64_t nodes = grid().nodes() / slice_count();
  const auto padded = [&](const Node &line) { return 1 + (flat ? 0 : width * (line[1] + 1)); };
  std::array<std::vector<Record>, 3> kept;
  kept.fill(std::vector<Record>(width * (flat ? 1 : grid().axes[1].count + 2)));

  for (int64_t next = slices.begin - 1; next <= slices.end; ++next) {
    std::rotate(kept.begin(), kept.begin() + 1, kept.end());
    if (next < 0 || next == slice_count()) {
      std::fill(kept[2].begin(), kept[2].end(), Record{});
    } else {
      for_each_line({next, next + 1}, [&](Node node, int64_t /*slice*/, int64_t start) {
        Record *records = &kept[2][padded(node)];
        for (; node[0] < line_length(); ++node[0]) {
          records[node[0]] = make(node, grid().fields * ((next - slices.begin) * nodes + start + node[0]));
        }
      });
    }
    const int64_t slice = next - 1 - slices.begin;
    if (slice < 0) continue;
    for_each_line({next - 1, next}, [&](const Node &line, int64_t /*slice*/, int64_t start) {
      for (int64_t i = 0; i < line_length(); ++i) {
        const Record *own = &kept[1][padded(line) + i];
        const Record *before = &kept[0][padded(line) + i];
        const Record *after = &kept[2][padded(line) + i];
        const std::array star = {own,    own - 1, own + 1, flat ? before : own - width, flat ? after : own + width,
                                 before, after};
        use(slice, slice * nodes + start + i, star.data());
      }
    });
  }
}

void LeastSquaresProblem::gather(const Spread *const *star, double *result) const {
  double sum = 0;
  for (int a = 1; a < star_size_; ++a) {
    sum += laplacian_[a] * (star[a]->laplacian - star[0]->laplacian) - drift_[a] * star[a]->drift;
  }
  result[0] = star[0]->own[0] + sum;
  if (grid().fields == 2) result[1] = star[0]->own[1];
}

void LeastSquaresProblem::evaluate_slices(Slices slices, const double *x, double *energies, double *g) const {
  std::fill_n(energies, slices.end - slices.begin, 0.0);
  const auto make = [&](const Node &node, int64_t first) {
    const Residual r = residual(node, x + first);
    const double pull = scale_ * r.value;
    Spread spread{{pull * r.slope, pull * r.u}, pull, pull * convection_ * r.u, pull * r.value / 2};
    for (int field = 0; field < grid().fields; ++field) {
      const Jet term = misfit(grid().number(node), field, x[first + field]);
      spread.own[field] += volume_ * term.slope;
      spread.energy += volume_ * term.value;
    }
    return spread;
  };
  sweep<Spread>(slices, make, [&](int64_t slice, int64_t number, const Spread *const *star) {
    energies[slice] += star[0]->energy;
    if (g != nullptr) gather(star, g + grid().fields * number);
  });
}

// The derivative of each term of the gradient along v.
void LeastSquaresProblem::hessian_vector_slices(Slices slices, const double *x, const double *v, double *hv) const {
  const auto make = [&](const Node &node, int64_t first) {
    const Residual r = residual(node, x + first);
    const Differences of_v = differences(node, v + first);
    const double own = v[first];
    const double factor = convection_ * of_v.drift + (grid().fields == 2 ? v[first + 1] : 0);
    const double pull = scale_ * r.value;
    const double change = scale_ * (of_v.laplacian + r.slope * own + factor * r.u);
    const double by_factor = change * r.u + pull * own;
    Spread spread{
        {change * r.slope + pull * (r.curvature * own + factor), by_factor}, change, convection_ * by_factor};
    for (int field = 0; field < grid().fields; ++field) {
      spread.own[field] +=
          volume_ * misfit(grid().number(node), field, x[first + field]).curvature * v[first + field];
    }
    return spread;
  };
  sweep<Spread>(slices, make, [&](int64_t /*slice*/, int64_t number, const Spread *const *star) {
    gather(star, hv + grid().fields * number);
  });
}

// Adds a node's rows of J'J + sum of r times its Hessian.
void LeastSquaresProblem::write_row(const Residual *const *star, double *row) const {
  const int fields = grid().fields;
  const auto at = [&](int entry, int field, int other) -> double & {
    return row[other + fields * (field + fields * entry)];
  };
  // The derivative of r by u at offset a (side = 1) or at its opposite (side = -1).
  const auto jacobian = [&](const Residual &r, int a, int side) {
    return r.present * laplacian_[a] + (a == 0 ? r.slope : side * convection_ * r.u * drift_[a]);
  };
  const Residual &own = *star[0];
  for (int a = 0; a < star_size_; ++a) {
    const Residual &r = *star[a];
    const double back = scale_ * jacobian(r, a, -1);
    for (int b = 0; b < star_size_; ++b) at(entry_[a][b], 0, 0) += back * jacobian(r, b, 1);
    at(entry_[a][0], 0, 0) += scale_ * convection_ * drift_[a] * (own.value - r.value);
    if (fields == 1) continue;
    const double mixed = a == 0 ? scale_ * own.value : 0;
    at(entry_[a][0], 0, 1) = back * r.u + mixed;
    at(entry_[a][0], 1, 0) = scale_ * jacobian(own, a, 1) * own.u + mixed;
  }
  at(entry_[0][0], 0, 0) += scale_ * own.value * own.curvature;
  if (fields == 2) at(entry_[0][0], 1, 1) += scale_ * own.u * own.u;
}

void LeastSquaresProblem::hessian_slices(Slices slices, const double *x, double *values) const {
  const int fields = grid().fields;
  const int64_t row_size = fields * fields * std::ssize(stencil());
  const int64_t first_node = slice_start(slices.begin) / fields;
  const auto make = [&](const Node &node, int64_t first) { return residual(node, x + first); };
  sweep<Residual>(slices, make, [&](int64_t /*slice*/, int64_t number, const Residual *const *star) {
    double *row = values + row_size * number;
    std::fill_n(row, row_size, 0.0);
    for (int field = 0; field < fields; ++field) {
      row[field + fields * (field + fields * entry_[0][0])] =
          volume_ * misfit(first_node + number, field, x[field + fields * number]).curvature;
    }
    write_row(star, row);
  });
}

}  // namespace mlopt::gallery
