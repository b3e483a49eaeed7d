#include "linalg/vector.hpp"

#include "linalg/array_kernels.hpp"

namespace mlopt {
namespace {

// Steele, Lea and Flood's SplitMix64 mixing function.
std::uint64_t mixed(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9ULL;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebULL;
  return bits ^ (bits >> 31U);
}

double max_signed(double sign, const Vector &x) {
  return x.space().max_ranges(
      [&](Index begin, Index end) { return kernel::max_signed(end - begin, sign, x.data() + begin); });
}

// Calls body(first, count, x - y) on pieces of a range that stay in the first cache.
template <class Body>
void for_differences(const Vector &x, const Vector &y, Index begin, Index end, const Body &body) {
  constexpr Index kPiece = 512;
  std::array<double, kPiece> difference;
  for (Index first = begin; first < end; first += kPiece) {
    const Index count = std::min(kPiece, end - first);
    kernel::combine(count, 1, x.data() + first, -1, y.data() + first, difference.data());
    body(first, count, difference.data());
  }
}

// |x|_2 from the sum of its squares, unless they have underflowed or overflowed.
double root_of_squares(double squares, const Vector &x) {
  if (std::isnan(squares) || (squares > 1e-280 && squares < kInfinity)) return std::sqrt(squares);
  const double largest = norm_inf(x);
  if (largest == 0 || largest == kInfinity) return largest;
  return largest * std::sqrt(x.space().sum([&](Index i) { return (x[i] / largest) * (x[i] / largest); }));
}

bool holds(const Vector &x, Index local_index) { return local_index >= 0 && local_index < x.size(); }

}  // namespace

Vector::Vector(const Space &space)
    : space_(space),
      data_(static_cast<double *>(space.arena().allocate(space.size() * sizeof(double))), Release{&space.arena()}) {
}

Vector filled(const Space &space, double value) {
  Vector x(space);
  fill(value, x);
  return x;
}

Vector axis_vector(const Space &space, Index index, double length) {
  Vector x = zeros(space);
  set_entry(index, length, x);
  return x;
}

Vector clone(const Vector &x) {
  Vector result(x.space());
  copy(x, result);
  return result;
}

Vector random_vector(const Space &space, std::uint64_t seed) {
  Vector x(space);
  const std::uint64_t origin = mixed(seed + 1) + space.first();
  space.for_each([&](Index i) {
    x[i] = static_cast<double>(static_cast<std::int64_t>(mixed((origin + i) * 0x9e3779b97f4a7c15ULL))) * 0x1p-63;
  });
  return x;
}

void fill(double value, Vector &x) {
  x.space().for_ranges([&](Index begin, Index end) { std::fill(x.data() + begin, x.data() + end, value); });
}

void copy(const Vector &from, Vector &to) {
  if (from.data() == to.data()) return;
  to.space().for_ranges(
      [&](Index begin, Index end) { std::copy(from.data() + begin, from.data() + end, to.data() + begin); });
}

void scale(double factor, Vector &x) { scale(factor, x, x); }

void scale(double factor, const Vector &x, Vector &out) {
  out.space().for_ranges(
      [&](Index begin, Index end) { kernel::scale(end - begin, factor, x.data() + begin, out.data() + begin); });
}

void add_scaled(double a, const Vector &x, Vector &y) { combine(a, x, 1, y, y); }

void combine(double a, const Vector &x, double b, const Vector &y, Vector &out) {
  out.space().for_ranges([&](Index begin, Index end) {
    kernel::combine(end - begin, a, x.data() + begin, b, y.data() + begin, out.data() + begin);
  });
}

void multiply_entries(const Vector &x, const Vector &y, Vector &out) {
  out.space().for_each([&](Index i) { out[i] = x[i] * y[i]; });
}

void divide_entries(const Vector &x, const Vector &y, Vector &out) {
  out.space().for_each([&](Index i) { out[i] = y[i] != 0 ? x[i] / y[i] : 0; });
}

void replace_zeros(double value, Vector &x) {
  x.space().for_each([&](Index i) { x[i] = x[i] == 0 ? value : x[i]; });
}

double dot(const Vector &x, const Vector &y) {
  return x.space().sum_ranges(
      [&](Index begin, Index end) { return kernel::dot(end - begin, x.data() + begin, y.data() + begin); });
}

double norm2(const Vector &x) { return root_of_squares(dot(x, x), x); }

double norm_inf(const Vector &x) {
  return x.space().max_ranges(
      [&](Index begin, Index end) { return kernel::max_magnitude(end - begin, x.data() + begin); });
}

double distance_inf(const Vector &x, const Vector &y) {
  return x.space().max_ranges([&](Index begin, Index end) {
    double largest = 0;
    for_differences(x, y, begin, end, [&](Index /*first*/, Index count, const double *difference) {
      largest = std::max(largest, kernel::max_magnitude(count, difference));
    });
    return largest;
  });
}

double dot_difference(const Vector &g, const Vector &x, const Vector &y) {
  return x.space().sum_ranges([&](Index begin, Index end) {
    double total = 0;
    for_differences(x, y, begin, end, [&](Index first, Index count, const double *difference) {
      total += kernel::dot(count, g.data() + first, difference);
    });
    return total;
  });
}

double add_scaled_and_norm(double a, const Vector &x, Vector &y) {
  const double squares = y.space().sum_ranges([&](Index begin, Index end) {
    double *range = y.data() + begin;
    kernel::combine(end - begin, a, x.data() + begin, 1, range, range);
    return kernel::dot(end - begin, range, range);
  });
  return root_of_squares(squares, y);
}

double norm1(const Vector &x) {
  return x.space().sum([&](Index i) { return std::abs(x[i]); });
}

double min_entry(const Vector &x) { return -max_signed(-1, x); }

double max_entry(const Vector &x) { return max_signed(1, x); }

Index index_of_min(const Vector &x) {
  return x.space().peak([&](Index i) { return -x[i]; }).index;
}

double entry(const Vector &x, Index global_index) {
  const Index i = global_index - x.space().first();
  return x.space().global_sum(holds(x, i) ? x[i] : 0);
}

void set_entry(Index global_index, double value, Vector &x) {
  const Index i = global_index - x.space().first();
  if (holds(x, i)) x[i] = value;
}

}  // namespace mlopt
