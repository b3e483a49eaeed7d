#include "methods/lbfgs/initial_matrix.hpp"

namespace mlopt {
namespace {

constexpr double kFading = 0.9;
// That of a fourth-order operator. Linear interpolation cannot make use of more.
constexpr double kMaxGrowth = 16;

}  // namespace

InitialMatrix::InitialMatrix(const SmoothingFilters &filters, bool multilevel)
    : filters_(filters), scales_(multilevel ? filters.count() : 1, 1.0), sums_(scales_.size()), local_(filters) {}

void InitialMatrix::reset() {
  scales_.assign(scales_.size(), 1);
  sums_.assign(sums_.size(), {});
  local_.reset();
}

void InitialMatrix::update(const SecantPair &exact, const Filtered &s, const Filtered &y) {
  const double curvature = exact.curvature();
  const double change_norm = norm2(exact.y);
  std::vector<Products> by_filter(bands() + 1);
  by_filter[0] = {1, change_norm / curvature * change_norm};
  for (int d = 1; d < bands(); ++d) {
    by_filter[d] = {dot(s.averages[d], y.moments[d]) / curvature, dot(y.averages[d], y.moments[d]) / curvature};
  }
  estimate_scales(by_filter);
  if (bands() > 1) local_.update(exact, s, y);

  double energy = 0;  // y'H_0 y / s'y
  for (int d = 0; d < bands(); ++d) {
    if (local_.known()) {
      Vector weighted(local_.factors(d).space());
      multiply_entries(local_.factors(d), d == 0 ? exact.y : y.averages[d], weighted);
      by_filter[d].squares = dot(weighted, d == 0 ? exact.y : y.moments[d]) / curvature;
    }
    energy += increment(d) * by_filter[d].squares;
  }
  for (double &value : scales_) value /= energy;
  if (!(scales_.front() > 0 && scales_.back() < kInfinity)) {  // the squares of y are out of range
    reset();
    scales_.assign(scales_.size(), curvature / change_norm / change_norm);
  }
}

void InitialMatrix::estimate_scales(const std::vector<Products> &by_filter) {
  for (int d = 0; d < bands(); ++d) {
    Products &sum = sums_[d];
    sum.curvature = kFading * sum.curvature + std::abs(by_filter[d].curvature - by_filter[d + 1].curvature);
    sum.squares = kFading * sum.squares + (by_filter[d].squares - by_filter[d + 1].squares);
    const double estimate = sum.curvature / sum.squares;
    const double above = d > 0 ? scales_[d - 1] : 1 / by_filter[0].squares;
    if (!(estimate > 0 && estimate < kInfinity)) {
      scales_[d] = above;  // the band is empty
    } else {
      scales_[d] = d > 0 ? std::clamp(estimate, above, kMaxGrowth * above) : estimate;
    }
  }
}

void InitialMatrix::apply(Vector &v) const {
  Pyramid parts = filters_.moments(v, bands() - 1);
  for (int d = 0; d < bands(); ++d) {
    Vector &part = d == 0 ? v : parts[d];
    if (d > 0) multiply_entries(filters_.weights(d), part, part);
    if (local_.known()) multiply_entries(local_.factors(d), part, part);
    scale(increment(d), part);
  }
  filters_.add_prolonged(std::move(parts), v);
}

}  // namespace mlopt
